#pragma once

#include <cstddef>
#include <functional>

namespace fpusim {

// The cores that this process may use, which under a scheduler may be fewer than the machine has.
std::size_t available_cores();

// Calls work(0) to work(count - 1), starting them in order, on up to so many threads. After an exception no more are
// started, and it is thrown once the others have ended.
void in_parallel(std::size_t count, std::size_t threads, const std::function<void(std::size_t)>& work);

}  // namespace fpusim
