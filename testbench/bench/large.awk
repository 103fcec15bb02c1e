# Writes the assembly of an RV64 Linux program with 4.8 MB of code, in short blocks that branch at random:
#   awk -f large.awk >large.s
# No path repeats and the code fits in no cache: the worst case for whatever a simulator remembers of a program.
#
# s0 is the state of the program's own random numbers, s1 their multiplier, s2 the laps left, and sp points at data.
# The work writes f0 to f7 and reads the constants in f8 to f15, so that no value ever overflows or becomes subnormal.

# From 0 to limit - 1, by Park and Miller's generator: rand() differs from one awk to another.
function random(limit) {
  seed = seed * 16807 % 2147483647
  return seed % limit
}

function result() { return "f" random(8) }
function constant() { return "f" (8 + random(8)) }
function integer() { return "a" random(6) }
function place() { return 8 * random(128) "(sp)" }

function work(kind) {
  if (kind == 0) return "fadd.d " result() ", " constant() ", " constant()
  if (kind == 1) return "fmul.d " result() ", " constant() ", " constant()
  if (kind == 2) return "fmadd.d " result() ", " constant() ", " constant() ", " constant()
  if (kind == 3) return "fld " result() ", " place()
  if (kind == 4) return "fsd " result() ", " place()
  if (kind == 5) return "add " integer() ", " integer() ", s0"
  return "xori " integer() ", " integer() ", " random(2048)
}

BEGIN {
  seed = 1
  work_per_block = 2
  blocks = 4800000 / (4 * (work_per_block + 2))
  furthest_skip = 3
  laps = 50

  print ".option norvc\n.globl _start\n_start:"
  print "li s0, 1\nli s1, 0xd1342543de82ef95\nli s2, " laps "\naddi sp, sp, -1024"
  for (i = 8; i < 16; i++) print "li a0, " i "\nfcvt.d.w f" i ", a0\nfsqrt.d f" i ", f" i

  for (block = 0; block < blocks; block++) {
    print ".L" block ":\nmul s0, s0, s1"
    for (i = 0; i < work_per_block; i++) print work(random(7))
    target = block + 2 + random(furthest_skip)
    print "bltz s0, .L" (target < blocks ? target : blocks)
  }

  print ".L" blocks ":\naddi s2, s2, -1\nbeqz s2, 1f\njump .L0, t0"
  print "1: li a0, 0\nli a7, 93\necall"
}
