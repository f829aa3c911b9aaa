"""Fills an empty folder with a Home Assistant configuration that listens on loopback only."""

from collections.abc import Mapping
import json
from pathlib import Path
import shutil

ROOT = Path(__file__).parents[1]
HOST = "127.0.0.1"
DASHBOARD = "lg-displays"


def _store(folder: Path, key: str, version: int, data: Mapping[str, object], minor_version: int = 1) -> None:
    content = {"version": version, "minor_version": minor_version, "key": key, "data": data}
    (folder / ".storage" / key).write_text(json.dumps(content))


def write_config(folder: Path, port: int) -> None:
    """Write everything but the integration itself."""
    (folder / ".storage").mkdir()
    shutil.copy(ROOT / "demo/configuration.yaml", folder)
    shutil.copy(ROOT / "dashboards/displays.yaml", folder / "dashboard.yaml")
    shutil.copytree(ROOT / "blueprints", folder / "blueprints")
    # The editors save to these files.
    for name, empty in (("automations", "[]"), ("scenes", "[]"), ("scripts", "{}")):
        (folder / f"{name}.yaml").write_text(f"{empty}\n")
    # Given in YAML, these would be only a trial that Home Assistant takes back after five minutes.
    server = {
        "server_host": [HOST],
        "server_port": port,
        "cors_allowed_origins": [],
        "ip_ban_enabled": False,
        "login_attempts_threshold": -1,
        "ssl_profile": "modern_v6",
        "ssl_peer_certificate_remote": False,
        "use_x_frame_options": True,
        "created_at": "2026-01-01T00:00:00+00:00",
        "error": None,
        "error_message": None,
    }
    _store(folder, "http", 3, {"stable": server, "pending": None, "yaml_migration_done": True}, minor_version=2)
    _store(folder, "core.network", 1, {"configured_adapters": ["lo", "lo0"]})
    # Only the owner is left to create. The other steps would call out to the internet.
    _store(folder, "onboarding", 4, {"done": ["core_config", "analytics", "integration"]})
    # So would the marketplace, unless it has an entry that is disabled.
    disabled = {"entry_id": "marketplace", "domain": "marketplace", "title": "", "source": "system", "data": {}}
    _store(folder, "core.config_entries", 1, {"entries": [{**disabled, "version": 1, "disabled_by": "user"}]})
    _store(folder, "frontend.system_data", 1, {"core": {"default_panel": DASHBOARD}})


def link_integration(folder: Path) -> None:
    """Have Home Assistant run the integration from this checkout."""
    (folder / "custom_components").symlink_to(ROOT / "custom_components")
