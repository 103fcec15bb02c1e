../../stored/verify/fp_mul.sv
