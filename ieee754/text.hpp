// Conversions between encodings and text, correctly rounded at any length.
//
// Infinities and NaNs are written inf, nan and snan, with a sign if negative and any payload in brackets: -nan(0x2a).
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "ieee754/environment.hpp"
#include "ieee754/format.hpp"

namespace fpusim::ieee754 {

// Reads decimal (-1.5e-3), hexadecimal (0x1.8p3; the point and the exponent are optional), inf, infinity, nan or snan,
// in either case. Gives nothing unless the whole text is one of these, and any NaN that it names exists in the format.
std::optional<Result<AnyBits>> from_text(const Format& format, std::string_view text, const Environment& env);

// The fewest digits that read back as the same number under nearest-even, and of those the closest: 0.1, 1e+23.
// As with std::to_chars, a whole number that is written without an exponent is exact: 2147483648, not 2147483600.
std::string to_shortest(const Format& format, const AnyBits& bits);

// Every digit of the value: 0.100000001490116119384765625. One that needs more than 200,000, which takes an exponent
// wider than binary256's, is given in hexadecimal.
std::string to_exact(const Format& format, const AnyBits& bits);

// `digits` significant digits, at least one, as with printf's %e: 1.250e-01.
Result<std::string> to_decimal(const Format& format, const AnyBits& bits, int digits, Rounding rounding);

// Exact and normalized, with no trailing zeros: 0x1.8p+3.
std::string to_hexadecimal(const Format& format, const AnyBits& bits);

// `digits` significant digits, at least one, of which the first is the leading 1.
Result<std::string> to_hexadecimal(const Format& format, const AnyBits& bits, int digits, Rounding rounding);

// The bits themselves, in as many lowercase digits as `width` bits need, with no prefix.
std::string hex_digits(const AnyBits& bits, int width);

// The reverse, in either case. Gives nothing if the text is empty, has another character or needs more than `width`
// bits.
std::optional<AnyBits> parse_hex_digits(std::string_view text, int width);

}  // namespace fpusim::ieee754
