// Process control that Python lacks, or cannot do while a SAT solver holds the interpreter lock.
// Windows needs none of it: there, a job object ends the processes of a run.

#include <nanobind/nanobind.h>

#ifdef _WIN32

void bind_process(nanobind::module_ &) {}

#else

#include <signal.h>
#include <unistd.h>

#include <cerrno>
#include <thread>

#ifdef __linux__
#include <sys/prctl.h>
#endif

namespace {

// Nothing is ever written to the lifeline, so the read returns only when the supervisor is gone.
void watch_lifeline(int lifeline, int group) {
  std::thread([lifeline, group] {
    char byte;
    while (read(lifeline, &byte, 1) < 0 && errno == EINTR) {
    }
    kill(-group, SIGKILL);
    kill(getpid(), SIGKILL);
  }).detach();
}

// Lets the supervisor wait for its grandchildren too. Elsewhere they are left to init.
void adopt_orphans() {
#ifdef __linux__
  prctl(PR_SET_CHILD_SUBREAPER, 1);
#endif
}

} // namespace

void bind_process(nanobind::module_ &module) {
  module.def("watch_lifeline", &watch_lifeline, nanobind::arg("lifeline"), nanobind::arg("group"));
  module.def("adopt_orphans", &adopt_orphans);
}

#endif
