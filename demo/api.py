"""Just enough of Home Assistant's API to log in, walk a flow and use entities."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
import json
import time
from typing import Any
from urllib.parse import urlencode
from urllib.request import ProxyHandler, Request, build_opener

from aiohttp import ClientSession

USER = "demo"

_FLOW = "/api/config/config_entries/flow"


class Api:
    """A client of one Home Assistant."""

    def __init__(self, url: str) -> None:
        self.url = url
        self._token = ""
        self._headers: dict[str, str] = {}

    def request(self, path: str, data: object = None, method: str | None = None) -> Any:
        """Get, or post `data`: bytes as a form, anything else as JSON."""
        request = Request(self.url + path, headers=self._headers, method=method)
        if isinstance(data, bytes):
            request.data = data
        elif data is not None:
            request.data = json.dumps(data).encode()
            request.add_header("Content-Type", "application/json")
        with build_opener(ProxyHandler({})).open(request, timeout=60) as response:
            return json.load(response)

    def create_owner(self, password: str) -> None:
        """Finish onboarding, and log in."""
        owner = {"name": "Demo", "username": USER, "password": password, "language": "en", "client_id": self.url}
        self._redeem(self.request("/api/onboarding/users", owner)["auth_code"])

    def log_in(self, password: str) -> None:
        """Log in as the owner."""
        client = {"client_id": self.url}
        flow = self.request(
            "/auth/login_flow", {**client, "handler": ["homeassistant", None], "redirect_uri": self.url}
        )
        done = self.request(f"/auth/login_flow/{flow['flow_id']}", {**client, "username": USER, "password": password})
        self._redeem(done["result"])

    def _redeem(self, code: str) -> None:
        form = urlencode({"grant_type": "authorization_code", "code": code, "client_id": self.url})
        self._token = self.request("/auth/token", form.encode())["access_token"]
        self._headers = {"Authorization": f"Bearer {self._token}"}

    def add_line(self, address: str, set_ids: str = "") -> str:
        """Add a line through the config flow, also if nothing answers, and return its entry ID."""
        answers = {
            "user": {"next_step_id": "serial"},
            "serial": {"device": address, "set_ids": set_ids},
            "no_answer": {"next_step_id": "add_anyway"},
            "confirm": {},
            "confirm_several": {},
        }
        step = self.request(_FLOW, {"handler": "lg_serial"})
        while step["type"] != "create_entry":
            if step["type"] == "abort" or step.get("errors"):
                raise FlowError(step.get("reason") or next(iter(step["errors"].values())))
            if step["type"] == "progress":
                time.sleep(0.2)
            step = self.request(f"{_FLOW}/{step['flow_id']}", answers.get(step["step_id"]))
        return str(step["result"]["entry_id"])

    def websocket(self, kind: str, **data: object) -> Any:
        """Run a command that only the WebSocket API has, and return its result."""

        async def run() -> Any:
            async with ClientSession() as session, session.ws_connect(f"{self.url}/api/websocket") as socket:
                await socket.receive_json()
                for message in ({"type": "auth", "access_token": self._token}, {"id": 1, "type": kind, **data}):
                    await socket.send_json(message)
                    answer = await socket.receive_json()
                return answer["result"]

        with ThreadPoolExecutor(1) as pool:  # The caller may have an event loop of its own.
            return pool.submit(asyncio.run, run()).result()

    def call(self, action: str, entity_id: str | list[str], **data: object) -> None:
        """Run an action on an entity, or on several of one domain."""
        first = entity_id if isinstance(entity_id, str) else entity_id[0]
        self.request(f"/api/services/{first.partition('.')[0]}/{action}", {"entity_id": entity_id, **data})

    def states(self) -> dict[str, dict[str, Any]]:
        """Return each entity's attributes, with its state under `state`."""
        states = self.request("/api/states")
        return {one["entity_id"]: {**one["attributes"], "state": one["state"]} for one in states}


class FlowError(Exception):
    """A line could not be added. The argument is the key of the flow's error."""
