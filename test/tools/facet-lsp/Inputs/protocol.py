"""Tests of the base protocol and the lifecycle, which need messages that a script cannot send."""

import subprocess
import unittest

from client import Connection, Json

URI = "file:///nowhere/a%20%C3%A9.cg"
DOCUMENT = {"textDocument": {"uri": URI}}
SLOW = "".join(f"float f{i}(float x) {{ return sin(x) * {i}; }}\n" for i in range(1500))


def opening(text: str) -> Json:
    return {"method": "textDocument/didOpen", "params": {"textDocument": {"uri": URI, "version": 0, "text": text}}}


def changing(version: int, change: Json) -> Json:
    params = {"textDocument": {"uri": URI, "version": version}, "contentChanges": [change]}
    return {"method": "textDocument/didChange", "params": params}


class Protocol(unittest.TestCase):
    def start(self) -> Connection:
        server = Connection()
        self.addCleanup(server.process.communicate)
        return server

    def running(self, *messages: Json) -> Connection:
        server = self.start()
        server.request("initialize", {})
        server.write(b"".join(map(server.frame, messages)))
        return server

    def published(self, server: Connection) -> list[Json]:
        server.request("facet/flush")
        return [item["params"] for item in server.received if item["method"].endswith("publishDiagnostics")]

    def test_lifecycle(self) -> None:
        server = self.start()
        self.assertEqual(server.request("shutdown")["error"]["code"], -32002)
        self.assertEqual(server.request("initialize", {})["result"]["capabilities"]["textDocumentSync"]["change"], 2)
        self.assertEqual(server.request("initialize", {})["error"]["code"], -32600)
        self.assertIsNone(server.request("shutdown")["result"])
        self.assertEqual(server.request("textDocument/hover")["error"]["code"], -32600)
        server.notify("exit")
        self.assertEqual(server.process.wait(), 0)

    def test_exit_without_shutdown(self) -> None:
        self.assertEqual(self.running({"method": "exit"}).process.wait(), 1)

    def test_input_that_ends_in_a_message(self) -> None:
        self.assertEqual(subprocess.run(["facet-lsp"], input=b"Content-Length: 9\r\n\r\n{", check=False).returncode, 1)

    def test_bad_messages(self) -> None:
        server = self.running(opening("float x;\n"))
        frame = server.frame

        def definition(params: Json) -> bytes:
            return frame({"id": "a", "method": "textDocument/definition", "params": params})

        for data, code in [
            (frame(b"{oops"), -32700),
            (frame(b""), -32700),
            (frame(b"[" * 100_000), -32700),
            (b"Content-Type: text\r\n\r\n{}", -32700),
            (b"Content-Length: -1\r\n\r\n", -32700),
            (b"Content-Length: 4000000000\r\n\r\n", -32700),
            (b'Content-Length: 2\r\n\r\n{"id": 1}', -32700),
            (frame(b"[]"), -32600),
            (frame({"id": 1, "method": 3}), -32600),
            (frame({"id": [], "method": "shutdown"}), -32600),
            (frame({"method": "$/unknown"}) + frame({"id": 1, "method": "unknown"}), -32601),
            (definition({}), -32602),
            (definition(DOCUMENT | {"position": {"line": 2, "character": 0}}), -32602),
            (definition(DOCUMENT | {"position": {"line": -1, "character": 0}}), -32602),
            (definition({"textDocument": {"uri": URI + "x"}, "position": {"line": 0, "character": 0}}), -32602),
        ]:
            with self.subTest(data[:80]):
                server.write(data)
                self.assertEqual(server.response()["error"]["code"], code)
                self.assertIn("result", server.request("facet/flush"))

    def test_bad_change_leaves_the_text(self) -> None:
        server = self.running(opening("float x;"), changing(1, {"range": {}, "text": "?"}))
        self.assertEqual(self.published(server)[-1], {"uri": URI, "version": 0, "diagnostics": []})
        self.assertIn("window/logMessage", [item["method"] for item in server.received])

    def test_uri_that_is_no_path(self) -> None:
        message = opening("float x = y;")
        message["params"]["textDocument"]["uri"] = "vscode-vfs://host/a/../b.cg"
        published = self.published(self.running(message))[-1]
        self.assertEqual((published["uri"], len(published["diagnostics"])), ("vscode-vfs://host/a/../b.cg", 1))

    def test_line_ends(self) -> None:
        edit = {"range": {"start": {"line": 2, "character": 10}, "end": {"line": 2, "character": 99}}, "text": "q;"}
        server = self.running(opening("float x;\r\r\nfloat y = 1;\r\nfloat z;"), changing(1, edit))
        starts = [item["range"]["start"] for item in self.published(server)[-1]["diagnostics"]]
        self.assertEqual(starts, [{"line": 2, "character": 10}])

    def test_cancellation_and_bursts(self) -> None:
        """The first request keeps the server busy while the rest is queued."""
        symbols = {"method": "textDocument/documentSymbol", "params": DOCUMENT}
        edits = [changing(version, {"text": f"float x{version};"}) for version in range(1, 21)]
        cancel = {"method": "$/cancelRequest", "params": {"id": "b"}}
        server = self.running(opening(SLOW), {"id": "a", **symbols}, {"id": "b", **symbols}, cancel, *edits)
        self.assertIn("result", server.response())
        self.assertEqual(server.response()["error"]["code"], -32800)
        self.assertEqual([item["version"] for item in self.published(server) if item["version"]], [20])


if __name__ == "__main__":
    unittest.main()
