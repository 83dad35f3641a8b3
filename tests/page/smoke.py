"""`python tests/page/smoke.py EXACTLD`: does that command serve a page that computes?"""

import json
import subprocess
import sys
from urllib.request import ProxyHandler, Request, build_opener

if __name__ == "__main__":
    command = [sys.argv[1], "explore", "--no-browser", "--port", "0"]
    fetch = build_opener(ProxyHandler({})).open
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = server.stdout.readline().strip()
            assert b'"live.js": "data:' in fetch(address, timeout=60).read()
            task = json.dumps({"source": "example:star", "reading": {}, "edits": {}}).encode()
            headers = {"Content-Type": "application/json"}
            answer = fetch(Request(address.replace("?", "task/power?"), task, headers), timeout=60)
            print(json.loads(answer.read().splitlines()[-1])["result"]["summary"])
        finally:
            server.terminate()
