"""Solves each VROOM request on standard input, one a line, and prints VROOM's answer or its refusal."""

import json
import sys
import tempfile
from pathlib import Path

import vroom

with tempfile.TemporaryDirectory() as folder:
    path = Path(folder, "request.json")
    for line in sys.stdin:
        path.write_text(line)
        try:
            answer = vroom.Input.from_json(path).solve(exploration_level=5, nb_threads=1).to_dict()
        except vroom._vroom.VroomInputException as error:
            answer = {"error": str(error)}
        print(json.dumps(answer))
