// Work cut into numbered parts, and a Slurm job array that runs one task for each.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace fpusim {

struct Shard {
  std::uint64_t number = 1;  // from 1
  std::uint64_t count = 1;

  // From "I/N". Throws InputError.
  static Shard parse(std::string_view text);

  // Its share of so many items is from first() up to but not including last().
  std::uint64_t first(std::uint64_t items) const { return boundary(number - 1, items); }
  std::uint64_t last(std::uint64_t items) const { return boundary(number, items); }

 private:
  std::uint64_t boundary(std::uint64_t shards, std::uint64_t items) const {
    return static_cast<std::uint64_t>(static_cast<unsigned __int128>(items) * shards / count);
  }
};

struct JobArray {
  std::vector<std::string> command;  // each task adds --shard I/N and --json json_of(I)
  std::uint64_t tasks = 1;
  std::filesystem::path folder;      // which every node must see
  std::vector<std::string> options;  // for sbatch

  std::filesystem::path json_of(std::uint64_t task) const;
  std::filesystem::path log_of(std::uint64_t task) const;

  // Submits it and waits. Returns a line for each task that Slurm cut short or that left no result, with the reason.
  // Throws InputError if no task ran.
  std::vector<std::string> run() const;
};

}  // namespace fpusim
