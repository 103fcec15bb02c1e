# shellcheck shell=bash
# Builds the RV64 programs of testbench/bench. Sourced by scripts/bench.

sources=${root:?}/testbench/bench

# Each with the rounds that take qemu-riscv64 about a third of a second.
loop_nests=(product:50 cholesky:300 stencil:2000 convolution:150 gravity:1200)
irregular_programs=(libm:100000 sort:12 text:50000)

# build_kernel NAME ROUNDS OUTPUT [FLAG...]
build_kernel() {
  riscv64-linux-gnu-gcc -O2 -fno-math-errno -static -nostdlib -mcmodel=medany -fno-pie -mno-relax \
    -Wl,--no-warn-rwx-segments,--build-id=none -DKERNEL="$1" -DROUNDS="$2" -o "$3" "${@:4}" "$sources/kernels.c"
}

# build_irregular NAME ROUNDS OUTPUT
build_irregular() {
  riscv64-linux-gnu-gcc -O2 -static -DROUNDS="$2" -o "$3" "$sources/irregular/$1.c" -lm
}

# build_loop_nests FOLDER [FLAG...]
build_loop_nests() {
  local each
  mkdir -p "$1"
  for each in "${loop_nests[@]}"; do build_kernel "${each%:*}" "${each#*:}" "$1/${each%:*}" "${@:2}"; done
}

# build_irregular_programs FOLDER
build_irregular_programs() {
  local each
  mkdir -p "$1"
  for each in "${irregular_programs[@]}"; do build_irregular "${each%:*}" "${each#*:}" "$1/${each%:*}"; done
}

# build_large OUTPUT
build_large() {
  awk -f "$sources/large.awk" | riscv64-linux-gnu-gcc -static -nostdlib -mno-relax -o "$1" -x assembler -
}

# build_tiny OUTPUT
build_tiny() {
  riscv64-linux-gnu-gcc -O2 -static -o "$1" "$sources/tiny.c"
}
