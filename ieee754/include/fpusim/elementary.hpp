// Correctly rounded exp, log, sin and the rest, in namespace fpusim::ieee754::elementary. Link with fpusim::elementary.
#pragma once

#include "ieee754/recommended/elementary/elementary.hpp"
