# Micro-loops that each show one latency, rate or hazard.
#include "loops.inc"

        # A chain of eight operations, each from one of two registers to the other
        .macro pingpong name, op, first, second, rest:vararg
        loop    \name, 4, "\op \second, \first, \rest", "\op \first, \second, \rest"
        .endm

# Fetch and branches
        loop    empty, 0, ""
        loop    alu2, 2, "addi a2, a2, 1"
        loop    alu8_chain, 8, "addi a2, a2, 1"
        eight   alu8, addi, x, "a0, 1"
        begin   alu8_misaligned, 1
        adds    8
        end
        loop    alu8_compressed, 8, ".option rvc", "c.addi a2, 1", ".option norvc"
        loop    not_taken4, 4, "beqz t1, .+8", "addi a2, a2, 1"
        loop    taken4, 4, "bnez t1, .+8", "nop", "addi a2, a2, 1"
        loop    jump4, 4, "j .+8", "nop", "addi a2, a2, 1"
        loop    call_return, 1, "jal leaf"
        loop    branch_alternates, 1, "andi a3, t0, 1", "beqz a3, .+8", "addi a2, a2, 1"
        loop    inner_loop4, 1, "li a3, 4", "addi a2, a2, 1", "addi a3, a3, -1", "bnez a3, .-8"
        loop    inner_loop24, 1, "li a3, 24", "addi a2, a2, 1", "addi a3, a3, -1", "bnez a3, .-8"
# Integer units
        loop    mul_chain, 8, "mul a2, a2, t1"
        loop    mulw_chain, 8, "mulw a2, a2, t1"
        eight   mul8, mul, x, "t2, t3"
        eight   mul_alu8, mul, x, "t2, t3", "addi t1, t1, 0"
        loop    div_chain, 1, "div a3, t2, t3", "add t2, t2, a3", "sub t2, t2, a3"
# Loads and stores
        loop    ld_chain, 8, "ld a2, 0(a2)"
        loop    ld_use, 4, "ld a3, 0(a0)", "add a4, a3, a3"
        loop    ld_branch, 4, "ld a3, 0(a0)", "beqz a3, .+4"
        loop    alu_address, 4, "addi a3, a0, 8", "ld a4, 0(a3)"
        eight   ld8, ld, x, "8(a0)"
        eight   fld8, fld, f, "8(a0)"
        loop    fld_use, 2, "fld f2, 8(a0)", "fadd.d f3, f2, f20", "fld f4, 8(a0)", "fadd.d f5, f4, f20"
        loop    fsd8_same, 8, "fsd f20, 0(a1)"
        begin   fsd8
        .irp at, 0, 8, 16, 24, 32, 40, 48, 56
        fsd     f20, \at(a1)
        .endr
        end
        loop    fsd_stream, 1, "fsd f20, 256(a2)", "addi a2, a2, 8", "addi a3, a0, 1", "addi a4, a0, 1"
        loop    store_load_same, 4, "sd a3, 0(a1)", "ld a3, 0(a1)"
        loop    store_load_other, 4, "sd t1, 0(a1)", "ld a3, 8(a0)"
        loop    fadd_store, 2, "fadd.d f2, f20, f21", "fsd f2, 0(a1)", "fadd.d f3, f20, f21", "fsd f3, 8(a1)"
        loop    fadd_store_alu, 1, "fadd.d f2, f20, f21", "fsd f2, 0(a1)", "adds 6"
        loop    fld_fsd, 2, "fld f2, 8(a0)", "fsd f2, 0(a1)", "fld f3, 16(a0)", "fsd f3, 8(a1)"
# FP latency
        loop    fadd_d_chain, 8, "fadd.d f0, f0, f20"
        loop    fmul_d_chain, 8, "fmul.d f0, f0, f20"
        loop    fmadd_d_chain, 8, "fmadd.d f0, f0, f20, f21"
        loop    fmadd_d_addend, 8, "fmadd.d f0, f20, f21, f0"
        loop    fadd_s_chain, 8, "fadd.s f10, f10, f24"
        loop    fmul_s_chain, 8, "fmul.s f10, f10, f24"
        loop    fmadd_s_chain, 8, "fmadd.s f10, f10, f24, f25"
        loop    fmadd_s_addend, 8, "fmadd.s f10, f24, f25, f10"
        loop    fsgnj_chain, 8, "fneg.d f0, f0"
        loop    fmin_chain, 8, "fmin.d f0, f0, f21"
        loop    fcvt_sd_chain, 4, "fcvt.s.d f2, f0", "fcvt.d.s f0, f2"
        loop    fcvt_int_chain, 4, "fcvt.l.d a3, f0", "fcvt.d.l f0, a3"
        loop    fmv_chain, 4, "fmv.x.d a3, f0", "fmv.d.x f0, a3"
        loop    fcvt_to_int_use, 4, "fcvt.l.d a3, f0", "add a4, a3, a3"
        loop    flt_branch, 4, "flt.d a3, f20, f20", "bnez a3, .+4"
        loop    fdiv_d_chain, 2, "fdiv.d f0, f0, f21"
        loop    fsqrt_d_chain, 2, "fsqrt.d f0, f0", "fadd.d f0, f0, f21"
        loop    fdiv_s_chain, 2, "fdiv.s f10, f10, f25"
        loop    fdiv_d_exact, 2, "fdiv.d f0, f0, f23"
# The same chains through two registers in turn, so that no instruction overwrites the result of the one before
        pingpong fadd_d_pingpong, fadd.d, f0, f1, f20
        pingpong fmul_d_pingpong, fmul.d, f0, f1, f20
        pingpong fmadd_d_pingpong, fmadd.d, f0, f1, f20, f21
        loop    fmadd_d_addend_pingpong, 4, "fmadd.d f1, f20, f21, f0", "fmadd.d f0, f20, f21, f1"
        pingpong fadd_s_pingpong, fadd.s, f10, f11, f24
        pingpong fmul_s_pingpong, fmul.s, f10, f11, f24
        pingpong fmadd_s_pingpong, fmadd.s, f10, f11, f24, f25
        loop    fmadd_s_addend_pingpong, 4, "fmadd.s f11, f24, f25, f10", "fmadd.s f10, f24, f25, f11"
        loop    fsgnj_pingpong, 4, "fneg.d f1, f0", "fneg.d f0, f1"
        pingpong fmin_pingpong, fmin.d, f0, f1, f21
        loop    fdiv_d_pingpong, 1, "fdiv.d f1, f0, f21", "fdiv.d f0, f1, f21"
        loop    fsqrt_d2, 1, "fsqrt.d f2, f21", "fsqrt.d f3, f22"
# What waits for a result, and what goes on meanwhile
        loop    fld_use_once, 1, "fld f2, 8(a0)", "fadd.d f3, f2, f20", "adds 6"
        loop    fcvt_from_int_use, 1, "fcvt.d.l f2, t2", "fadd.d f3, f2, f20", "adds 6"
        loop    fadd_then_overwrite, 1, "fadd.d f2, f20, f21", "fld f2, 8(a0)", "adds 6"
        loop    fld_then_overwrite, 1, "fld f2, 8(a0)", "fadd.d f2, f20, f21", "adds 6"
        loop    fld_then_update, 1, "fld f2, 8(a0)", "fadd.d f2, f2, f21", "adds 6"
        loop    fdiv_store_alu, 1, "fdiv.d f2, f20, f21", "fsd f2, 0(a1)", "adds 16"
        loop    fdiv_store_load, 1, "fdiv.d f2, f20, f21", "fsd f2, 0(a1)", "ld a3, 8(a0)", "adds 16"
        loop    fmadd_store_load, 1, "fmadd.d f2, f20, f21, f22", "fsd f2, 0(a1)", "fld f3, 8(a0)", "adds 8"
        loop    fp_queue, 1, "fdiv.d f2, f20, f21", "fadd.d f3, f2, f20", "adds 16"
# FP throughput, and what an instruction in flight holds up
        eight   fadd_d8, fadd.d, f, "f20, f21"
        eight   fmul_d8, fmul.d, f, "f20, f21"
        eight   fmadd_d8, fmadd.d, f, "f20, f21, f22"
        eight   fmadd_s8, fmadd.s, f, "f24, f25, f25"
        eight   fmadd_d_alu8, fmadd.d, f, "f20, f21, f22", "addi a2, a2, 1"
        eight   fmadd_d_fld8, fmadd.d, f, "f20, f21, f22", "fld f11, 8(a0)"
        eight   fsgnj8, fneg.d, f, "f20"
        eight   fcvt_from_int8, fcvt.d.l, f, "t2"
        eight   fcvt_to_int8, fcvt.l.d, x, "f20"
        loop    fdiv_d2, 1, "fdiv.d f2, f20, f21", "fdiv.d f3, f22, f21"
        loop    port_clash, 2, "fadd.d f2, f20, f21", "fcvt.s.d f3, f20", "fmadd.d f4, f20, f21, f22", "fneg.d f5, f20"
        loop    waw_same_unit, 8, "fadd.d f2, f20, f21"
        loop    waw_fld, 8, "fld f2, 8(a0)"
        loop    waw_short_after_long, 4, "fmadd.d f2, f20, f21, f22", "fneg.d f2, f20"
        loop    waw_load_after_fma, 4, "fmadd.d f2, f20, f21, f22", "fld f2, 8(a0)"
        shadow  fdiv_shadow4, 4, "fdiv.d f2, f20, f21"
        shadow  fdiv_shadow16, 16, "fdiv.d f2, f20, f21"
        shadow  fdiv_shadow32, 32, "fdiv.d f2, f20, f21"
        begin   fdiv_then_fadd
        fdiv.d  f2, f20, f21
        .rept   4
        .irp r, f3, f4, f5, f6
        fadd.d  \r, f20, f21
        .endr
        .endr
        end
        shadow  fchain_shadow8, 8, "fadd.d f0, f0, f20; fadd.d f0, f0, f20; fadd.d f0, f0, f20"
# A load of an unrelated register, n instructions after a multiply-add
        loop    fmadd_gap0_fld, 1, "fmadd.d f2, f20, f21, f22", "adds 0", "fld f3, 8(a0)", "adds 8"
        loop    fmadd_gap1_fld, 1, "fmadd.d f2, f20, f21, f22", "adds 1", "fld f3, 8(a0)", "adds 7"
        loop    fmadd_gap2_fld, 1, "fmadd.d f2, f20, f21, f22", "adds 2", "fld f3, 8(a0)", "adds 6"
        loop    fmadd_gap3_fld, 1, "fmadd.d f2, f20, f21, f22", "adds 3", "fld f3, 8(a0)", "adds 5"
        loop    fmadd_gap4_fld, 1, "fmadd.d f2, f20, f21, f22", "adds 4", "fld f3, 8(a0)", "adds 4"
        begin   fmadd_fld_burst
        fmadd.d f2, f20, f21, f22
        .irp r, f3, f4, f5, f6, f7, f8
        fld     \r, 8(a0)
        .endr
        end
# A load from beside a store that awaits its data
        loop    pending_store_word, 1, "fmadd.d f2, f20, f21, f22", "fsd f2, 0(a1)", "fld f3, 0(a1)", "adds 8"
        loop    pending_store_next, 1, "fmadd.d f2, f20, f21, f22", "fsd f2, 0(a1)", "fld f3, 8(a1)", "adds 8"
        loop    pending_store_line, 1, "fmadd.d f2, f20, f21, f22", "fsd f2, 0(a1)", "fld f3, 32(a1)", "adds 8"
        loop    pending_store_far, 1, "fmadd.d f2, f20, f21, f22", "fsd f2, 0(a1)", "fld f3, 128(a1)", "adds 8"
        loop    store_then_next, 1, "fsd f20, 0(a1)", "fld f3, 8(a1)", "adds 8"
# CSRs
        loop    read_fflags, 2, "fadd.d f2, f20, f21", "frflags a3"

        begin_data
        end_data
