// All the operations on formats that are known at compile time.
#pragma once

#include "ieee754/arithmetic.hpp"
#include "ieee754/compare.hpp"
#include "ieee754/convert.hpp"
