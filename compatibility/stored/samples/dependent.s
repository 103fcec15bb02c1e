# Each multiply-add waits for the one before, so an iteration takes four times fma.latency.
fmadd.d fa0, fa1, fa2, fa0
fmadd.d fa0, fa3, fa4, fa0
fmadd.d fa0, fa5, fa6, fa0
fmadd.d fa0, fa7, ft0, fa0
