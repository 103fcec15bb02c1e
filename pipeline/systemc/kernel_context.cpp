#include "pipeline/systemc/kernel_context.hpp"

#include <cstdlib>

namespace fpusim::pipeline {

KernelContext::KernelContext() : outer_(sc_core::sc_curr_simcontext) {
  setenv("SYSTEMC_DISABLE_COPYRIGHT_MESSAGE", "1", 0);
  context_ = std::make_unique<sc_core::sc_simcontext>();
  sc_core::sc_curr_simcontext = context_.get();
}

KernelContext::~KernelContext() {
  context_.reset();
  sc_core::sc_curr_simcontext = outer_;
}

}  // namespace fpusim::pipeline
