#include "tools/facetc/batch.h"

#include "tools/common/codes.h"
#include "tools/common/same_file.h"
#include "tools/facetc/compile_file.h"
#include "tools/facetc/job_file.h"
#include "tools/facetc/output_guard.h"
#include "tools/facetc/worker_pool.h"

#include <fmt/core.h>

#include <deque>
#include <map>
#include <optional>
#include <string>
#include <thread>
#include <utility>
#include <vector>

namespace facet::tools {
namespace {

/// The first part of a message from a compile. A path follows `readsOutput`, and a transcript the other two.
constexpr std::string_view readsOutput = "reads", succeeded = "succeeded", failed = "failed";

struct Job {
  enum class State : uint8_t { Waiting, Refused, Failed, Succeeded };

  JobLine line;
  /// These point into `line`, and `command` points to them, so a job never moves.
  std::vector<const char *> arguments;
  CompilerCommand command;
  Transcript transcript;
  State state = State::Waiting;
  std::optional<TaskLoss> loss;
  std::vector<std::string> writeFaults;
  /// The first of the jobs that read one of its outputs, and the path by which that one does.
  std::optional<std::pair<size_t, std::string>> reader;
};

WorkerMessage pack(std::string_view outcome, Transcript transcript) {
  WorkerMessage message;
  message.emplace_back(outcome);
  message.push_back(std::move(transcript.output));
  message.push_back(std::move(transcript.errors));
  for (Transcript::File &file : transcript.files) {
    message.push_back(std::move(file.path));
    message.push_back(std::move(file.bytes));
  }
  return message;
}

Transcript unpack(WorkerMessage message) {
  Transcript transcript{std::move(message[1]), std::move(message[2])};
  for (size_t part = 3; part + 1 < message.size(); part += 2)
    transcript.files.push_back({std::move(message[part]), std::move(message[part + 1])});
  return transcript;
}

class Batch {
public:
  Batch(std::vector<JobLine> lines, Session &session) : session(session) {
    for (JobLine &line : lines)
      add(std::move(line));
    refuseClashes();
  }

  void run(size_t workers) {
    runInWorkers({jobs.size(), [this](size_t index, SendToParent send) { compile(jobs[index], send); },
                  [this](size_t index, WorkerMessage message) { receive(index, std::move(message)); },
                  [this](size_t index, const TaskLoss *loss) { finishCompile(jobs[index], loss); }},
                 workers);
    std::vector<Job *> writing;
    for (Job &job : jobs) {
      if (job.reader)
        keepLog(job);
      else if (!job.transcript.files.empty())
        writing.push_back(&job);
    }
    runInWorkers({writing.size(), [&](size_t index, SendToParent send) { writeFiles(*writing[index], send); },
                  [&](size_t index, const WorkerMessage &fault) { failWrite(*writing[index], fault[0], fault[1]); },
                  [&](size_t index, const TaskLoss *loss) { recordLoss(*writing[index], loss); }},
                 workers);
    for (const Job &job : jobs)
      reportOutcome(job);
  }

private:
  void add(JobLine line) {
    Job &job = jobs.emplace_back(Job{std::move(line)});
    for (const std::string &word : job.line.words)
      job.arguments.push_back(word.c_str());
    Diagnostics faults;
    job.command = readCompilerCommand(job.arguments, faults);
    if (!faults.hasErrors() && (job.command.action != CompilerCommand::Action::Compile || job.command.input == "-"))
      faults.error(codes::badJob, {}, "a job must name a source file and compile it");
    for (const Diagnostic &fault : faults.all())
      session.diagnostics.report(fault.severity, {fault.code, {}}, job.line.range, fault.message).notes = fault.notes;
    if (faults.hasErrors())
      jobs.pop_back();
  }

  /// The result would depend on which job comes first.
  void refuseClashes() {
    for (Job &job : jobs) {
      for (const auto &[flag, path] : outputsOf(job.command)) {
        const std::optional<std::string> file = canonicalFile(path);
        Job &writer = file ? *writers.emplace(*file, &job).first->second : job;
        if (&writer != &job)
          refuse(job, writer, fmt::format("two jobs would both write '{}'", path));
      }
    }
    for (Job &job : jobs)
      if (Job *writer = writerOf(job.command.input); writer && writer != &job)
        refuse(job, *writer, fmt::format("another job would overwrite the input '{}'", job.command.input));
  }

  void refuse(Job &job, Job &other, const std::string &reason) {
    session.diagnostics.error(codes::outputClash, job.line.range, "{}", reason)
        .note(other.line.range, "this is the other job; neither is run");
    job.state = other.state = Job::State::Refused;
  }

  Job *writerOf(const std::string &path) {
    const auto [known, isNew] = writersByPath.try_emplace(path);
    if (isNew)
      if (const auto writer = writers.find(canonicalFile(path).value_or("")); writer != writers.end())
        known->second = writer->second;
    return known->second;
  }

  /// Runs in a worker. A clash is sent at once, so that it is known even if the job then crashes.
  void compile(const Job &job, SendToParent send) {
    if (job.state == Job::State::Refused)
      return;
    Transcript transcript;
    Session own(session, transcript);
    own.files->onRequest = [&](const std::string &path) {
      if (const Job *writer = writerOf(path); writer && writer != &job)
        send({std::string(readsOutput), path});
    };
    const std::string_view outcome = compileFile(job.command, own) == 0 ? succeeded : failed;
    send(pack(outcome, std::move(transcript)));
  }

  void receive(size_t index, WorkerMessage message) {
    if (message[0] != readsOutput) {
      jobs[index].state = message[0] == succeeded ? Job::State::Succeeded : Job::State::Failed;
      jobs[index].transcript = unpack(std::move(message));
    } else if (Job *writer = writerOf(message[1]); writer && (!writer->reader || index < writer->reader->first)) {
      writer->reader.emplace(index, message[1]);
    }
  }

  void finishCompile(Job &job, const TaskLoss *loss) {
    if (job.state == Job::State::Waiting)
      recordLoss(job, loss);
    for (; printed < jobs.size() && jobs[printed].state != Job::State::Waiting; ++printed) {
      Transcript &transcript = jobs[printed].transcript;
      if (!transcript.output.empty())
        session.write("-", std::exchange(transcript.output, {}));
      session.writeError(std::exchange(transcript.errors, {}));
    }
  }

  static void recordLoss(Job &job, const TaskLoss *loss) {
    if (!loss)
      return;
    job.state = Job::State::Failed;
    job.loss = *loss;
  }

  /// Runs in a worker. As in a run of its own, the listing comes last and only if nothing has failed.
  static void writeFiles(const Job &job, SendToParent send) {
    bool hasFailed = false;
    for (const auto &[path, bytes] : job.transcript.files) {
      if (hasFailed && path == job.command.output)
        continue;
      if (const std::string error = writeFileAtomically(path, bytes); !error.empty()) {
        hasFailed = true;
        send({path, error});
      }
    }
  }

  static void failWrite(Job &job, const std::string &path, const std::string &error) {
    job.state = Job::State::Failed;
    job.writeFaults.push_back(fmt::format("cannot write '{}': {}", path, error));
    if (path == job.command.log)
      keepLog(job);
  }

  /// The diagnostics go to standard error when their file is not written.
  static void keepLog(Job &job) {
    for (const auto &[path, bytes] : job.transcript.files)
      if (path == job.command.log)
        job.transcript.errors = bytes;
  }

  void reportOutcome(const Job &job) {
    Diagnostics &diagnostics = session.diagnostics;
    const SourceRange line = job.line.range;
    session.writeError(job.transcript.errors);
    if (job.reader)
      diagnostics
          .error(codes::outputClash, line, "this job would overwrite '{}', which another reads, so it writes no file",
                 job.reader->second)
          .note(jobs[job.reader->first].line.range, "this is the other job");
    for (const std::string &fault : job.writeFaults)
      diagnostics.error(codes::cannotWrite, line, "{}", fault);
    if (job.loss)
      diagnostics.error(job.loss->kind == TaskLoss::Kind::Exhausted ? codes::exhausted : codes::crashedJob, line,
                        "this job {}", job.loss->reason);
    if (job.state == Job::State::Failed)
      diagnostics.error(codes::failedJob, line, "this job failed");
  }

  Session &session;
  std::deque<Job> jobs;
  /// By canonical path.
  std::map<std::string, Job *> writers;
  /// The answers of `writerOf` so far.
  std::map<std::string, Job *> writersByPath;
  size_t printed = 0;
};

} // namespace

int runBatch(const CompilerCommand &command, Session &session) {
  if (const std::optional<FileId> file = session.load(command.jobFile))
    Batch(readJobFile(session.sources, *file, session.diagnostics), session)
        .run(command.threads.value_or(std::thread::hardware_concurrency()));
  return session.finish();
}

} // namespace facet::tools
