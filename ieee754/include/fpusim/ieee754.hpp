// The golden IEEE 754 library for C++, in namespace fpusim::ieee754. Link with fpusim::ieee754.
//
//   const auto [third, flags] = divide(binary32, 0x3f800000, 0x40400000, {.rounding = Rounding::down});
#pragma once

#include "ieee754/array.hpp"                    // one operation over many operands
#include "ieee754/decimal/decimal.hpp"          // decimal formats
#include "ieee754/ieee754.hpp"                  // formats that are known at compile time
#include "ieee754/operation.hpp"                // operations and formats that are named at run time
#include "ieee754/recommended/exceptions.hpp"   // alternate exception handling
#include "ieee754/recommended/recommended.hpp"  // reductions, augmented arithmetic and payloads
#include "ieee754/text.hpp"                     // to and from text
