# Meets every hazard, with instructions that any design has. It needs no C library, so its timing is the same with any
# compiler.
        .option norelax
        .globl  _start
_start: lla     s0, numbers
        lla     s1, buffer
        li      s2, 40
again:  flw     fa0, 0(s0)
        flw     fa1, 4(s0)
        fadd.s  fa2, fa0, fa1           # waits for a load
        fmul.s  fa3, fa2, fa1           # waits for a unit
        fmadd.s fa4, fa0, fa1, fa3      # may issue before its addend
        fmul.s  ft0, fa0, fa0
        fmul.s  ft1, fa1, fa1
        fmul.s  ft2, fa0, fa1
        fcvt.s.w ft3, s2
        fcvt.w.s t0, fa0
        fmin.s  ft4, fa0, fa1           # short results compete with long ones for a write port
        fmax.s  ft5, fa0, fa1
        flt.s   t1, fa0, fa1
        fdiv.s  ft6, fa0, fa1
        fsqrt.s ft7, fa1                # waits for the divider
        fmv.s   ft7, fa0                # must not overtake that write
        fmv.w.x ft8, zero
        fdiv.s  ft9, ft8, fa1           # may exit early
        flw     ft10, 8(s0)
        fmul.s  ft11, ft10, fa1         # a subnormal operand
        frflags t2                      # waits for every result
        mul     t3, s2, s2
        div     t4, t3, s2
        add     t5, t4, t0
        fsw     fa4, 0(s1)
        addi    s1, s1, 72              # another line of the cache
        addi    s2, s2, -1
        bnez    s2, again
        fdiv.s  fa5, fa0, fa1           # is still in flight at the end
        li      a0, 0
        li      a7, 93
        ecall

        .data
        .balign 1024
numbers: .word  0x3fc00000, 0x40490fdb, 0x00000123
buffer: .zero   40 * 72
