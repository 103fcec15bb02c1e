// Work cut into numbered parts, a Slurm job array that runs one task for each, and the merging of their results.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/console.hpp"
#include "support/json.hpp"

namespace fpusim {

struct Shard {
  std::uint64_t number = 1;  // from 1
  std::uint64_t count = 1;

  // From "I/N". Throws InputError.
  static Shard parse(std::string_view text);

  // This shard's share of `items` runs from first() up to, but not including, last().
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

  // Submits the array and waits. Returns a line, with the reason, for each task that Slurm cut short or that left no
  // result. Throws InputError if no task ran.
  std::vector<std::string> run() const;
  // As run(), but gives those lines as warnings, and returns the name of each task's JSON file.
  std::vector<std::string> run_for_results(const Console& console) const;
};

// How a command's work is shared out. With neither member set, this process does all of it.
struct Spread {
  std::optional<Shard> shard;     // this process does one part
  std::optional<JobArray> slurm;  // this process submits the parts; the folder is not chosen yet

  // The job to submit, if there is one, with at most one task for each item of work.
  std::optional<JobArray> job_array(const std::filesystem::path& folder, std::uint64_t items) const;
};

// Is given the position of a file among those being merged, from 1.
using OnLostShard = std::function<void(std::uint64_t)>;

// Reads the result of each shard in turn and hands it to `add`, with its position from 1. An InputError from `add`
// gains the file's name. A file that is missing or damaged goes to `on_lost`, or without that is an InputError.
void merge_shard_files(const std::vector<std::string>& files,
                       const std::function<void(std::uint64_t, const Json&)>& add, const OnLostShard& on_lost = {});

}  // namespace fpusim
