# Eight running sums hide a latency of up to eight cycles: a multiply-add issues in every one.
fmadd.d ft0, fa0, fa4, ft0
fmadd.d ft1, fa1, fa4, ft1
fmadd.d ft2, fa2, fa4, ft2
fmadd.d ft3, fa3, fa4, ft3
fmadd.d ft4, fa0, fa5, ft4
fmadd.d ft5, fa1, fa5, ft5
fmadd.d ft6, fa2, fa5, ft6
fmadd.d ft7, fa3, fa5, ft7
