// The path of this header in fpusim 0.1.0.
#pragma once

#include "pipeline/design/cuts.hpp"
