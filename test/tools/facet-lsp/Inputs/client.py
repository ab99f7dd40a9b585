"""Drives facet-lsp with the script in a file, and prints the answers for FileCheck.

Usage: client.py FILE. The workspace is FILE's folder. FILE is opened, unless its name ends in `.script`.
In an opened file, `<|name|>` marks a place and is taken out of the text. A PLACE is such a name, or LINE:COLUMN in the
file that was opened or used last. Script lines begin with `// >`:

  METHOD [PLACE [PLACE]] [JSON]   a request with a position or a range; `hover` is short for `textDocument/hover`
  notify METHOD JSON              a notification
  open FILE | use FILE | close FILE
  edit PLACE [PLACE] "TEXT"       inserts or replaces; TEXT may hold markers, and other markers do not move
  write FILE "TEXT"               writes to the disk, and tells the server
  renamed PLACE "NAME"            prints each line that a rename changes, or the refusal; no file may have edits
  diagnostics [FILE]              prints the file's current diagnostics
  last METHOD                     prints the latest such message from the server
  wait METHOD [WORD]              waits for a new message from the server that holds WORD, and prints it

In JSON, `$uri` is the current file's URI and `$root` the workspace's. Each command is echoed after `>`. A list prints
one item a line, with sorted keys. Lines and columns, in scripts and as printed (`3:5-3:9`), count from 1.
"""

import json
import re
import signal
import subprocess
import sys
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlparse

Json = Any
MARKER = re.compile(r"<\|(\w+)\|>")
CAPABILITIES = {
    "textDocument": {
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
        "inactiveRegionsCapabilities": {"inactiveRegions": True},
    },
    "workspace": {"codeLens": {"refreshSupport": True}, "inlayHint": {"refreshSupport": True}},
}


class Connection:
    """A running server."""

    def __init__(self) -> None:
        signal.alarm(120)
        self.process = subprocess.Popen(["facet-lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert self.process.stdin and self.process.stdout
        self.input, self.output = self.process.stdin, self.process.stdout
        self.last_id = 0
        self.received: list[Json] = []

    @staticmethod
    def frame(message: Json) -> bytes:
        body = message if isinstance(message, bytes) else json.dumps({"jsonrpc": "2.0", **message}).encode()
        return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)

    def write(self, data: bytes) -> None:
        self.input.write(data)
        self.input.flush()

    def notify(self, method: str, params: Json = None) -> None:
        self.write(self.frame({"method": method, "params": params}))

    def read(self) -> Json:
        header = self.output.readline()
        if not header:
            sys.exit(f"the server ended with status {self.process.wait()}")
        self.output.readline()
        message = json.loads(self.output.read(int(header.split(b":")[1])))
        if "method" in message:
            self.received.append(message)
        return message

    def response(self) -> Json:
        while "method" in (message := self.read()):
            pass
        return message

    def request(self, method: str, params: Json = None) -> Json:
        self.last_id += 1
        self.write(self.frame({"id": self.last_id, "method": method, "params": params}))
        return self.response()


class Script:
    """The state of a script's run."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.uri = ""
        self.version = 0
        self.waited = 0
        self.markers: dict[str, tuple[str, Json]] = {}
        self.server = Connection()
        self.server.request("initialize", {"rootUri": root.as_uri(), "capabilities": CAPABILITIES})
        self.server.notify("initialized", {})

    def unmark(self, text: str, line: int = 0, column: int = 0) -> str:
        for match in MARKER.finditer(text):
            lines = re.split(r"\r\n|\r|\n", MARKER.sub("", text[: match.start()]))
            character = len(lines[-1].encode("utf-16-le")) // 2 + (column if len(lines) == 1 else 0)
            self.markers.setdefault(match[1], (self.uri, {"line": line + len(lines) - 1, "character": character}))
        return MARKER.sub("", text)

    def place(self, word: str) -> Json:
        if word in self.markers:
            self.uri, position = self.markers[word]
            return position
        line, column = word.split(":")
        return {"line": int(line) - 1, "character": int(column) - 1}

    def shorten(self, value: Json) -> Json:
        if isinstance(value, str):
            return value.replace(self.root.as_uri() + "/", "").replace(f"{self.root}/", "")
        if isinstance(value, list):
            return [self.shorten(item) for item in value]
        if not isinstance(value, dict):
            return value
        if value.keys() == {"line", "character"}:
            return f"{value['line'] + 1}:{value['character'] + 1}"
        if value.keys() == {"start", "end"}:
            return f"{self.shorten(value['start'])}-{self.shorten(value['end'])}"
        return {self.shorten(key): self.shorten(item) for key, item in value.items()}

    def show(self, value: Json) -> None:
        if isinstance(value, dict) and "items" in value:
            value = value["items"]
        for item in value if isinstance(value, list) and value else [value]:
            print(json.dumps(self.shorten(item), sort_keys=True, ensure_ascii=False))

    def sent(self, method: str) -> list[Json]:
        self.server.request("facet/flush")
        return [message.get("params") for message in self.server.received if message["method"].endswith(method)]

    def wait(self, method: str, word: str = "") -> None:
        while True:
            while self.waited == len(self.server.received):
                self.server.read()
            message = self.server.received[self.waited]
            self.waited += 1
            if message["method"].endswith(method) and word in json.dumps(message):
                params = message.get("params")
                self.show(params["diagnostics"] if params and "diagnostics" in params else params)
                return

    def open(self, path: Path) -> None:
        self.uri = path.as_uri()
        text = self.unmark(path.read_bytes().decode())
        document = {"uri": self.uri, "languageId": "cg", "version": self.version, "text": text}
        self.server.notify("textDocument/didOpen", {"textDocument": document})

    def edit(self, words: list[str], text: str) -> None:
        start, end = self.place(words[0]), self.place(words[-1])
        self.version += 1
        change = {"range": {"start": start, "end": end}, "text": self.unmark(text, start["line"], start["character"])}
        document = {"uri": self.uri, "version": self.version}
        self.server.notify("textDocument/didChange", {"textDocument": document, "contentChanges": [change]})

    def request(self, method: str, words: list[str], extra: Json) -> None:
        places = [self.place(word) for word in words]
        params: Json = {"textDocument": {"uri": self.uri}}
        if len(places) == 1:
            params["position"] = places[0]
        elif places:
            params["range"] = {"start": places[0], "end": places[1]}
        if not method.startswith(("workspace/", "facet/")):
            method = "textDocument/" + method
        response = self.server.request(method, params | (extra or {}))
        self.show(response["result"] if "result" in response else {"error": response["error"]})

    def show_renamed(self, word: str, name: str) -> None:
        params = {"position": self.place(word), "textDocument": {"uri": self.uri}, "newName": name}
        response = self.server.request("textDocument/rename", params)
        if "error" in response:
            print("refused:", self.shorten(response["error"]["message"]))
        for uri, edits in sorted(response.get("result", {}).get("changes", {}).items()):
            data = Path(unquote(urlparse(uri).path)).read_bytes()
            text = data.decode("utf-16" if data.startswith(b"\xff\xfe") else "utf-8-sig", errors="replace")
            lines = re.split(r"\r\n|\r|\n", MARKER.sub("", text))
            for edit in reversed(edits):
                start, end = edit["range"]["start"], edit["range"]["end"]
                old = lines[start["line"]]
                lines[start["line"]] = old[: start["character"]] + edit["newText"] + old[end["character"] :]
            for number in sorted({edit["range"]["start"]["line"] for edit in edits}):
                print(f"{self.shorten(uri)}:{number + 1}: {lines[number]}")
        print("end")

    def run(self, line: str) -> None:
        print(">", line, flush=True)
        head, tail = re.split(r'(?=[{"])|$', line, maxsplit=1)
        command, *words = head.split()
        value = json.loads(tail.replace("$uri", self.uri).replace("$root", self.root.as_uri())) if tail else None
        path = self.root / " ".join(words)
        if command == "open":
            self.open(path)
        elif command == "use":
            self.uri = path.as_uri()
        elif command == "close":
            self.server.notify("textDocument/didClose", {"textDocument": {"uri": path.as_uri()}})
        elif command == "edit":
            self.edit(words, value)
        elif command == "write":
            path.write_text(value)
            self.server.notify("workspace/didChangeWatchedFiles", {"changes": [{"uri": path.as_uri(), "type": 2}]})
        elif command == "renamed":
            self.show_renamed(words[0], value)
        elif command == "notify":
            self.server.notify(words[0], value)
        elif command == "diagnostics":
            uri = path.as_uri() if words else self.uri
            lists = [params["diagnostics"] for params in self.sent("publishDiagnostics") if params["uri"] == uri]
            self.show(lists[-1] if lists else None)
        elif command == "last":
            self.show([None, *self.sent(words[0])][-1])
        elif command == "wait":
            self.wait(*words)
        else:
            self.request(command, words, value)


def main() -> int:
    path = Path(sys.argv[1]).absolute()
    script = Script(path.parent)
    if path.suffix != ".script":
        script.open(path)
    for line in re.findall(r"^\s*// ?> *(.*?)\s*$", path.read_text(encoding="utf-8"), re.MULTILINE):
        script.run(line)
    script.server.request("shutdown")
    script.server.notify("exit")
    script.server.output.read()
    return script.server.process.wait()


if __name__ == "__main__":
    sys.exit(main())
