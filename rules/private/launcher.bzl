"""Writes scripts that start a program from the runfiles."""

# A program that is another's data has no runfiles of its own, and lies among those of the other.
_LAUNCHER = """\
#!/usr/bin/env bash
set -euo pipefail
self=$0
[[ $self == /* ]] || self=$PWD/$self
if [[ -d $self.runfiles ]]; then
  RUNFILES_DIR=$self.runfiles
elif [[ $self == *.runfiles/* ]]; then
  RUNFILES_DIR=${self%.runfiles/*}.runfiles
fi
RUNFILES_DIR=$(cd "${RUNFILES_DIR:-$TEST_SRCDIR}" && pwd)
export RUNFILES_DIR
"""

def write_launcher(ctx, name, words, directory = None):
    """Writes a script that runs a command with the script's arguments.

    Args:
      ctx: The rule's context.
      name: The script's.
      words: The command, as the shell reads it.
      directory: A word for where it is to start, or None.

    Returns:
      The script.
    """
    enter = "mkdir -p {0}\ncd {0}\n".format(directory) if directory else ""
    launcher = ctx.actions.declare_file(name)
    ctx.actions.write(launcher, _LAUNCHER + enter + 'exec %s "$@"\n' % " ".join(words), is_executable = True)
    return launcher

def in_runfiles(ctx, short_path):
    """Returns the word by which a launcher finds a file."""
    path = short_path[len("../"):] if short_path.startswith("../") else ctx.workspace_name + "/" + short_path
    return '"$RUNFILES_DIR"/' + "'%s'" % path.replace("'", "'\\''")
