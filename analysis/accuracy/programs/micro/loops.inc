# What the files of micro-loops share. A loop is a function that runs its body `passes` times, with a count and a taken
# branch after it. a0 and a1 point to data, and 0(a0) holds a0; f20 to f23 hold doubles near 1, and f24 and f25 floats.
# Code is not compressed unless it says so.
        .option norvc
        .option norelax
        # Starts a loop on a 16-byte boundary, or with skew 2 bytes after one, and adds it to the table `loops`
        .macro begin name, skew=0
        .pushsection .data.table, "aw"
        .dword  \name
        .popsection
        .option rvc
        .balign 64
        .option norvc
\name:  mv      t6, ra
        jal     prepare
        .balign 16
        .if \skew
        .option rvc
        c.nop
        .option norvc
        .endif
1:
        .endm
        .macro end
        addi    t0, t0, -1
        bnez    t0, 1b
        mv      ra, t6
        ret
        .endm
        # A body that is one line, repeated
        .macro loop name, count, a, b="", c="", d=""
        begin   \name
        .rept   \count
        \a
        \b
        \c
        \d
        .endr
        end
        .endm
        # A body of one operation into each of eight registers
        .macro eight name, op, file, rest, after=""
        begin   \name
        .ifc \file, f
        .irp r, f0, f1, f2, f3, f4, f5, f6, f7
        \op     \r, \rest
        \after
        .endr
        .else
        .irp r, a2, a3, a4, a5, a6, a7, t4, t5
        \op     \r, \rest
        \after
        .endr
        .endif
        end
        .endm
        # A chain of n integer adds
        .macro adds n
        .rept   \n
        addi    a2, a2, 1
        .endr
        .endm
        # A long operation, then n unrelated adds
        .macro shadow name, n, op
        begin   \name
        \op
        .rept   \n / 2
        addi    a2, a0, 1
        addi    a3, a0, 1
        .endr
        end
        .endm
        # Ends the table, and starts the data at a0. More constants may follow, and then end_data.
        .macro begin_data
        .section .data.table
        .dword  0
        .data
        .balign 64
data:   .dword  data
        .double 1.00012345678912345, 1.00314159265358979, 0.98765432198765432, 1.0
        .float  1.0001234, 1.0031415
        .endm
        .macro end_data
passes: .dword  0
        .zero   2048
        .endm

        .section .data.table, "aw"
        .balign 8
        .globl  loops, passes
loops:
        .text
prepare:
        la      a0, data
        addi    a1, a0, 256
        ld      t0, passes
        fld     f20, 8(a0)
        fld     f21, 16(a0)
        fld     f22, 24(a0)
        fld     f23, 32(a0)
        flw     f24, 40(a0)
        flw     f25, 44(a0)
        fmv.d   f0, f20
        fmv.d   f1, f20
        fmv.s   f10, f24
        li      t1, 1
        li      t2, 1000003
        li      t3, 37
        mv      a2, a0
        ret
leaf:   ret
