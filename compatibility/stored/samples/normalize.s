# Scales the vector (fa0, fa1, fa2) to length 1 and stores it. The divisions queue behind the square root.
fmul.s  ft0, fa0, fa0
fmadd.s ft0, fa1, fa1, ft0
fmadd.s ft0, fa2, fa2, ft0
fsqrt.s ft0, ft0
fdiv.s  ft1, fa0, ft0
fdiv.s  ft2, fa1, ft0
fdiv.s  ft3, fa2, ft0
fsw     ft1, 0(a0)
fsw     ft2, 4(a0)
fsw     ft3, 8(a0)
