#include "pipeline/stages/slices.hpp"

#include "pipeline/design/cuts.hpp"
#include "pipeline/stages/chains.hpp"

namespace fpusim::pipeline {

SliceDescription describe_slice(const Design& design, Unit unit, Path path, isa::FpFormat format) {
  const Divider& div = design.div;
  const int latency = latency_of(design, unit, format);
  SliceDescription slice;
  slice.settings = {design.architecture.flush_subnormals, div.bits_per_cycle};
  if (path == Path::divide) {
    const int least = least_divide_latency(isa::info(format).precision, div.bits_per_cycle);
    slice.settings.pause = latency - least;
    slice.settings.root_pause = root_latency(div, format) - least;
    slice.settings.early_exit_pause = div.early_exit_latency - divide_overhead;
  }
  with_format(format, [&]<class F>(F) {
    if (path == Path::to_float) {
      switch (data_width(design.architecture)) {
        case 32: return to_float_slice<F, 32>(slice, latency);
        case 64: return to_float_slice<F, 64>(slice, latency);
        default: return to_float_slice<F, 128>(slice, latency);
      }
    }
    if constexpr (!std::is_same_v<F, FormatOf<isa::FpFormat::bf16>>) {
      switch (path) {
        case Path::multiply_add: return multiply_add_slice<F>(slice, latency, addend_delay_of(design, unit));
        case Path::add: return add_slice<F>(slice, latency);
        case Path::divide: return divide_slice<F>(slice);
        case Path::to_integer: return to_integer_slice<F>(slice, latency);
        default: return misc_slice<F>(slice, latency);
      }
    }
  });
  return slice;
}

}  // namespace fpusim::pipeline
