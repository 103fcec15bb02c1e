# Micro-loops that only an out-of-order core needs.
#include "loops.inc"

        # Two divides of the constant at this offset from a0
        .macro divides name, offset, divisor
        loop    \name, 1, "fld f2, \offset(a0)", "fdiv.d f3, f2, \divisor", "fdiv.d f4, f2, \divisor"
        .endm

# CSRs
        loop    write_fflags, 2, "fadd.d f2, f20, f21", "fsflags x0"
        loop    write_frm, 2, "fadd.d f2, f20, f21", "fsrmi 0"
        loop    read_frm, 2, "fadd.d f2, f20, f21", "frrm a3"
# Operands that end a divide or a root early, or late
        divides fdiv_zero, 56, f21
        divides fdiv_short_quotient, 48, f23
        divides fdiv_half_quotient, 64, f23
        divides fdiv_subnormal, 72, f21
        loop    fsqrt_exact, 1, "fld f2, 80(a0)", "fsqrt.d f3, f2", "fsqrt.d f4, f2"
        loop    fsqrt_s2, 1, "fsqrt.s f3, f25", "fsqrt.s f4, f25"
# Forwarding between units
        loop    fmul_to_addend, 4, "fmul.d f1, f0, f20", "fmadd.d f0, f20, f21, f1"
        loop    fadd_to_addend, 4, "fadd.d f1, f0, f20", "fmadd.d f0, f20, f21, f1"
        loop    fmul_to_fadd, 4, "fmul.d f1, f0, f20", "fadd.d f0, f1, f20"
        loop    fmv_d_chain, 4, "fmv.d f1, f0", "fmv.d f0, f1"
        loop    mv_chain, 4, "mv a3, a2", "mv a2, a3"
        loop    flt_cvt_chain, 4, "flt.d a3, f0, f20", "fmv.d.x f0, a3"
        loop    fld_address_chain, 4, "fld f2, 0(a2)", "fmv.x.d a2, f2"
        loop    fsd_fld_chain, 2, "fsd f0, 0(a1)", "fld f0, 0(a1)", "fadd.d f0, f0, f20"
# Width
        loop    ld_sd8, 8, "ld a3, 8(a0)", "sd t1, 0(a1)"
        loop    three_wide, 8, "ld a3, 8(a0)", "addi a4, a0, 1", "fadd.d f2, f20, f21"
        loop    fadd_d24, 24, "fadd.d f2, f20, f21"
        loop    fmadd_d24, 24, "fmadd.d f2, f20, f21, f22"
        loop    alu24, 24, "addi a3, a0, 1"
        loop    fcvt_sd8, 8, "fcvt.s.d f2, f20"

        begin_data
        .double 3.0                     # 48(a0)
        .double 0.0                     # 56(a0)
        .dword  0x3ff0000004000000      # 64(a0): 1 + 2^-26
        .dword  0x0000123456789abd      # 72(a0): a subnormal
        .double 4.0                     # 80(a0)
        end_data
