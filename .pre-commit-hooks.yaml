# Deleting a file can make a build file stale too, so both hooks always run.
- id: vsgen
  name: vsgen
  description: Regenerate build files from VARIANTS.star.
  # pre-commit does not notice a new file, so the hook must fail by itself.
  entry: vsgen -fail_on_change
  language: golang
  always_run: true
  pass_filenames: false
- id: vsgen-check
  name: vsgen check
  description: Fail if a generated build file is out of date.
  entry: vsgen check
  language: golang
  always_run: true
  pass_filenames: false
