# Fills in a template as CMake's configure_file does.
#
# Usage: awk -f configure_file.awk AT_ONLY [NAME VALUE]... <TEMPLATE

BEGIN {
  reference = "@[A-Za-z0-9_/.+-]+@"
  if (!ARGV[1]) reference = reference "|[$][{][A-Za-z0-9_/.+-]*[}]"
  for (i = 2; i < ARGC; i += 2) values[ARGV[i]] = ARGV[i + 1]
  ARGC = 1
}

function is_true(name) {
  return toupper(values[name]) !~ /^(0|N|NO|OFF|FALSE|IGNORE)?$/ && values[name] !~ /(^|-)NOTFOUND$/
}

# Returns the line with a plain #define for a directive, and sets "tested" to the name after that.
function as_define(line, directive,    head) {
  match(line, "#[ \t]*" directive "[ \t]+[A-Za-z0-9_]*")
  head = tested = substr(line, RSTART, RLENGTH)
  sub("^#[ \t]*" directive "[ \t]+", "", tested)
  sub(directive, "define", head)
  return substr(line, 1, RSTART - 1) head substr(line, RSTART + RLENGTH)
}

function filled(line,    done, name) {
  while (match(line, reference)) {
    name = substr(line, RSTART, RLENGTH)
    gsub(/[@${}]/, "", name)
    done = done substr(line, 1, RSTART - 1) values[name]
    line = substr(line, RSTART + RLENGTH)
  }
  return done line
}

{ sub(/\r$/, "") }

/#[ \t]*cmakedefine[ \t]/ {
  line = as_define($0, "cmakedefine")
  print is_true(tested) ? filled(line) : "/* #undef " tested " */"
  next
}

/#[ \t]*cmakedefine01[ \t]/ {
  line = as_define($0, "cmakedefine01")
  print filled(line) " " (is_true(tested) ? 1 : 0)
  next
}

{ print filled($0) }
