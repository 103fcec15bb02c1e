#include "support/cache.hpp"

#include <doctest/doctest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <fstream>
#include <future>

#include "support/error.hpp"
#include "support/interrupt.hpp"
#include "support/temporary_folder.hpp"
#include "support/text.hpp"

using namespace fpusim;
namespace fs = std::filesystem;

namespace {

struct PrivateCache {
  TemporaryFolder folder;

  PrivateCache() { setenv("FPUSIM_CACHE", folder.path().c_str(), 1); }

  // Makes the entry, and notes in a log that it had to.
  std::string get(const char* key, bool dies = false) const {
    return read_text(cached_file("test", Digest{}.add(key), [&](const fs::path& work) {
      std::ofstream{folder.path() / "log", std::ios::app} << key << '\n';
      std::ofstream file{work / "made"};
      file << "half" << std::flush;
      if (dies) raise(SIGKILL);
      usleep(20'000);
      file << " and half";
      return work / "made";
    }));
  }

  void get_in_children(const char* key, int count, bool dies) const {
    for (int i = 0; i < count; ++i) {
      if (fork() == 0) _exit(get(key, dies) == "half and half\n" ? 0 : 1);
    }
    for (int status = 0; wait(&status) > 0;) CHECK(status == (dies ? SIGKILL : 0));
  }

  std::string log() const { return read_text(folder.path() / "log"); }
};

}  // namespace

TEST_CASE_FIXTURE(PrivateCache, "an entry is made once for each content, however many ask at once") {
  get_in_children("a", 4, false);
  CHECK(get("a") == "half and half\n");
  CHECK(get("b") == "half and half\n");
  CHECK(log() == "a\nb\n");
}

TEST_CASE_FIXTURE(PrivateCache, "a build that is killed leaves nothing that passes for an entry") {
  get_in_children("a", 1, true);
  CHECK(get("a") == "half and half\n");
  CHECK(log() == "a\na\n");
}

TEST_CASE_FIXTURE(PrivateCache, "a damaged entry is made again, once, however many ask for it") {
  get("a");
  const fs::path entry = folder.path() / "test" / Digest{}.add("a").hex();
  const fs::path checksum = entry.string() + ".sum";
  SUBCASE("truncated") {
    fs::resize_file(entry, 4);
  }
  SUBCASE("emptied") {
    fs::resize_file(entry, 0);
  }
  SUBCASE("lengthened") {
    fs::resize_file(entry, 100);
  }
  SUBCASE("with a changed byte") {
    std::fstream{entry} << 'c';
  }
  SUBCASE("replaced by a folder") {
    fs::remove(entry);
    fs::create_directories(entry / "inner");
  }
  SUBCASE("with no checksum") {
    fs::remove(checksum);
  }
  SUBCASE("with an empty checksum, and gone itself") {
    fs::resize_file(checksum, 0);
    fs::remove(entry);
  }
  get_in_children("a", 3, false);
  CHECK(get("a") == "half and half\n");
  CHECK(log() == "a\na\n");
}

TEST_CASE_FIXTURE(PrivateCache, "a signal ends a thread's wait for an entry that another is making") {
  const auto interrupt_a_waiter = [&](const fs::path& work) {
    auto waiter = std::async(std::launch::async, [&] { return get("a"); });
    waiter.wait_for(std::chrono::milliseconds{50});
    raise(SIGTERM);
    try {
      waiter.get();
    } catch (const Interrupted&) {
      _exit(interrupted_status());
    }
    return work;
  };
  if (fork() == 0) {
    catch_interrupts();
    cached_file("test", Digest{}.add("a"), interrupt_a_waiter);
    _exit(0);
  }
  int status = 0;
  wait(&status);
  CHECK(status == W_EXITCODE(128 + SIGTERM, 0));
}

TEST_CASE_FIXTURE(PrivateCache, "a cache that cannot be written is an error that says how to move it") {
  setenv("FPUSIM_CACHE", folder.write("file", "").c_str(), 1);
  CHECK_THROWS_WITH_AS(get("a"), doctest::Contains("set FPUSIM_CACHE"), InputError);
}

TEST_CASE("a digest depends on where its parts end") {
  CHECK(Digest{}.add("ab").add("c").hex() != Digest{}.add("a").add("bc").hex());
}
