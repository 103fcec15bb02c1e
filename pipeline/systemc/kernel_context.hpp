#pragma once

#include <memory>
#include <systemc>

namespace fpusim::pipeline {

// SystemC elaborates once for each context, so every simulation gets a new one.
class KernelContext {
 public:
  KernelContext();
  KernelContext(const KernelContext&) = delete;
  KernelContext& operator=(const KernelContext&) = delete;
  ~KernelContext();

 private:
  sc_core::sc_simcontext* outer_;
  std::unique_ptr<sc_core::sc_simcontext> context_;
};

}  // namespace fpusim::pipeline
