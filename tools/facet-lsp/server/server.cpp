#include "tools/facet-lsp/server/server.h"

#include "tools/facet-lsp/handlers.h"
#include "tools/facet-lsp/server/inbox.h"
#include "tools/facet-lsp/server/notifications.h"
#include "tools/facet-lsp/server/transport.h"

#include <algorithm>
#include <thread>

namespace facet::lsp {

namespace {

class Server final : public Client {
public:
  Server(Inbox &inbox, std::FILE *output, std::string_view version, std::shared_ptr<Host> host)
      : inbox(inbox), output(output), version(version), workspace(*this, std::move(host)) {}

  /// Documents are analyzed only while no message waits, so a burst of edits costs one analysis.
  int run() {
    while (true) {
      if (state == State::Running && inbox.isEmpty() && publishNext())
        continue;
      const Event event = inbox.pop();
      if (const auto *message = std::get_if<std::shared_ptr<Message>>(&event))
        handle(**message);
      else if (const auto *bad = std::get_if<BadMessage>(&event))
        refuse(bad->id, bad->error);
      else if (const auto *task = std::get_if<Task>(&event))
        whileRunning("a background task", *task);
      else
        return state == State::ShutDown ? 0 : 1;
    }
  }

  void notify(std::string_view method, json::Value params) override { send({}, method, std::move(params)); }

  void request(std::string_view method, json::Value params) override {
    send(json::Object{{"id", ++lastRequest}}, method, std::move(params));
  }

  bool supports(std::string_view capability) const override {
    const json::Value *value = lookUp(capabilities, capability);
    return value && value->getAsBoolean().value_or(value->getAsObject() != nullptr);
  }

  void post(Task task) override { inbox.push(std::move(task)); }

private:
  enum class State : uint8_t { Starting, Running, ShutDown };

  void send(json::Object message, std::string_view method, json::Value params) {
    message["method"] = jsonText(method);
    if (!params.getAsNull())
      message["params"] = std::move(params);
    writeMessage(output, std::move(message));
  }

  void refuse(const json::Value &id, const RequestError &error) {
    json::Object details{{"code", static_cast<int>(error.code)}, {"message", jsonText(error.what())}};
    writeMessage(output, json::Object{{"id", id}, {"error", std::move(details)}});
  }

  /// Runs work that has no response to carry a failure, which goes to the client's log.
  void whileRunning(std::string_view what, const Task &work) {
    constexpr int errorMessage = 1;
    try {
      if (state == State::Running)
        work();
    } catch (const std::exception &error) {
      notify("window/logMessage",
             json::Object{{"type", errorMessage}, {"message", jsonText(fmt::format("{}: {}", what, error.what()))}});
    }
  }

  void handle(const Message &message) {
    if (!message.id) {
      whileRunning(message.method, [&] { handleNotification(message); });
      return;
    }
    try {
      json::Value result = answer(message);
      writeMessage(output, json::Object{{"id", *message.id}, {"result", std::move(result)}});
    } catch (const RequestError &error) {
      refuse(*message.id, error);
    } catch (const std::exception &error) {
      refuse(*message.id, RequestError(ErrorCode::InternalError, error.what()));
    }
  }

  void handleNotification(const Message &message) {
    applyNotification(message.method, message.params, workspace);
    if (message.method == "initialized")
      watchFiles();
    else if (message.method == "textDocument/didClose")
      documentClosed(*compiler, documentPath(message.params));
  }

  json::Value answer(const Message &message) {
    if (state == State::Starting)
      return initialize(message);
    if (state == State::ShutDown)
      throw RequestError(ErrorCode::InvalidRequest, "the server has been shut down");
    if (message.method == "initialize")
      throw RequestError(ErrorCode::InvalidRequest, "the server is already initialized");
    if (message.method == "shutdown") {
      state = State::ShutDown;
      return nullptr;
    }
    if (message.method == "facet/flush") {
      while (publishNext()) {
      }
      return nullptr;
    }

    const std::span<const Method> methods = allMethods();
    const auto method = std::ranges::find(methods, message.method, &Method::name);
    if (method == methods.end())
      throw RequestError(ErrorCode::MethodNotFound, fmt::format("unknown method '{}'", message.method));
    const Request call{message.params, workspace, *this, compiler.get(), message.isCancelled};
    call.throwIfCancelled();
    return method->handler(call);
  }

  json::Value initialize(const Message &message) {
    if (message.method != "initialize")
      throw RequestError(ErrorCode::ServerNotInitialized, "the first request must be 'initialize'");
    if (const json::Object *declared = message.params.getObject("capabilities"))
      capabilities = *declared;
    setUpWorkspace(message.params, workspace);
    state = State::Running;
    return json::Object{{"capabilities", serverCapabilities()},
                        {"serverInfo", json::Object{{"name", "facet-lsp"}, {"version", jsonText(version)}}}};
  }

  void watchFiles() {
    if (!supports("workspace.didChangeWatchedFiles.dynamicRegistration"))
      return;
    // An included file can have any name.
    json::Object options{{"watchers", json::Array{json::Object{{"globPattern", "**/*"}}}}};
    json::Value registration = json::Object{
        {"id", "files"}, {"method", "workspace/didChangeWatchedFiles"}, {"registerOptions", std::move(options)}};
    request("client/registerCapability", json::Object{{"registrations", json::Array{std::move(registration)}}});
  }

  /// Returns false when every document's diagnostics are up to date.
  bool publishNext() {
    bool isDone = false;
    whileRunning("checking a document", [&] {
      const std::shared_ptr<const Snapshot> snapshot = workspace.publishNext();
      isDone = !snapshot;
      if (isDone)
        return;
      publishInactiveRegions(*snapshot, workspace, *this);
      documentAnalyzed(*compiler, snapshot);
    });
    return !isDone;
  }

  Inbox &inbox;
  std::FILE *output;
  std::string_view version;
  State state = State::Starting;
  json::Object capabilities;
  int64_t lastRequest = 0;
  Workspace workspace;
  std::shared_ptr<BackgroundCompiler> compiler = makeBackgroundCompiler(workspace, *this);
};

} // namespace

int serve(std::FILE *input, std::FILE *output, std::string_view version, std::shared_ptr<Host> host) {
  Inbox inbox;
  Server server(inbox, output, version, std::move(host));
  const std::jthread reader([&] { inbox.readFrom(input); });
  return server.run();
}

} // namespace facet::lsp
