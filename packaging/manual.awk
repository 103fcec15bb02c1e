# Turns one command's --help into a section of the man page. `command` is its name, or empty for the program itself.

function roff(text) {
  gsub(/\\/, "\\e", text)
  gsub(/-/, "\\-", text)
  gsub(/'/, "\\(aq", text)
  return "\\&" text
}

NR == 1 {
  summary = roff($0) (/\.$/ ? "" : ".")
  next
}

sub(/^Usage: /, "") {
  if (command == "") print ".SH SYNOPSIS\n.B " roff($0) "\n.SH DESCRIPTION\n" summary
  else print ".SH FPUSIM " toupper(command) "\n.B " roff($0) "\n.PP\n" summary
  next
}

/^$/ || (/^  -h,--help/ && command != "") { next }

# A heading waits for something to stand under it.
/^[^ ].*:$/ {
  heading = substr($0, 1, length($0) - 1)
  in_examples = heading == "Examples"
  next
}

heading != "" {
  print ".SS " roff(heading)
  heading = ""
}

!sub(/^  /, "") {
  print ".PP\n" roff($0)
  next
}

in_examples {
  print ".EX\n" roff($0) "\n.EE"
  next
}

# The description of a long option, which has a line to itself.
sub(/^ +/, "") {
  print roff($0)
  next
}

{
  gap = index($0 "  ", "  ")
  description = substr($0, gap)
  sub(/^ +/, "", description)
  print ".TP\n.B " roff(substr($0, 1, gap - 1))
  if (description != "") print roff(description)
}
