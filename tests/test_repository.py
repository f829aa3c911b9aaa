"""The rules of hassfest and HACS, which cannot run offline, and that every key has its translation."""

import importlib
import json
import re
import tomllib

from awesomeversion import AwesomeVersion
from homeassistant.const import Platform
import pytest
import yaml

from custom_components.lg_serial import PLATFORMS
from custom_components.lg_serial.protocol import FAMILIES, ChannelFormat
from custom_components.lg_serial.protocol.causes import CAUSES
from custom_components.lg_serial.protocol.errors import MESSAGES
from custom_components.lg_serial.protocol.tables.catalogue import CATALOGUE
from custom_components.lg_serial.protocol.tables.settings import Choice, Text

from . import models_table
from .rig import DOMAIN, ROOT

FOLDER = ROOT / "custom_components" / DOMAIN
MANIFEST, TEXTS, ICONS = (
    json.loads((FOLDER / name).read_text()) for name in ("manifest.json", "translations/en.json", "icons.json")
)
LANGUAGES = ["en", "de", "es", "fr", "it", "ko", "nl", "pl", "pt-BR", "zh-Hans"]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
SOURCE = "\n".join(path.read_text() for path in FOLDER.rglob("*.py"))
FLOWS = (TEXTS["config"], TEXTS["config_subentries"]["display"])
DESCRIBED = {
    platform: {one.key for one in importlib.import_module(f"custom_components.{DOMAIN}.{platform}").DESCRIPTIONS}
    for platform in PLATFORMS
}


def leaves(tree, path=()):
    for key, value in tree.items():
        yield from leaves(value, (*path, key)) if isinstance(value, dict) else [((*path, key), value)]


def test_hacs_finds_what_it_needs():
    hacs = json.loads((ROOT / "hacs.json").read_text())
    assert hacs.keys() == {"name", "homeassistant"}
    assert [path.name for path in FOLDER.parent.iterdir() if path.name != "__pycache__"] == [DOMAIN]
    assert (ROOT / "LICENSE").read_text().startswith("MIT License")
    assert (FOLDER / "brand/icon.png").read_bytes()[16:24] == (256).to_bytes(4) * 2


def test_the_manifest():
    keys = list(MANIFEST)
    assert keys == ["domain", "name", *sorted(keys[2:])]
    assert (MANIFEST["domain"], MANIFEST["iot_class"], MANIFEST["requirements"]) == (DOMAIN, "local_polling", [])
    assert all(MANIFEST[key].startswith("https://") for key in ("documentation", "issue_tracker"))
    assert all(owner.startswith("@") for owner in MANIFEST["codeowners"])
    assert AwesomeVersion(MANIFEST["version"]).valid
    assert MANIFEST["version"] == tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]


def test_each_imported_component_is_a_dependency():
    imported = {"".join(names) for names in re.findall(r"homeassistant\.components(?:\.(\w+)| import (\w+))", SOURCE)}
    need_no_declaring = {*Platform, "device_automation", "diagnostics", "homeassistant", "repairs"}
    assert imported - need_no_declaring == set(MANIFEST["dependencies"])


def texts_in(language):
    return dict(leaves(json.loads((FOLDER / f"translations/{language}.json").read_text())))


def placeholders(text):
    return sorted(re.findall(r"\{.*?\}", text))


@pytest.mark.parametrize("language", LANGUAGES[1:])
def test_each_language_is_whole_and_has_the_same_placeholders(language):
    english, texts = texts_in("en"), texts_in(language)
    assert texts.keys() == english.keys()
    for path, text in texts.items():
        assert placeholders(text) == placeholders(english[path]), path
        assert text != english[path] or len(text.split()) < 5, path


@pytest.mark.parametrize("language", LANGUAGES)
def test_translations_have_the_form_that_hassfest_wants(language):
    for path, text in texts_in(language).items():
        assert all(re.fullmatch(r"[a-z0-9]+([_-][a-z0-9]+)*", key.removeprefix(f"{DOMAIN}.")) for key in path), path
        assert text == text.strip(), path
        assert not re.search(r"<[a-z/]|'\{|://|\[%key", text), path


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_text_that_quotes_a_label_names_it_as_the_screen_does(language):
    english, texts = texts_in("en"), texts_in(language)
    for path, text in english.items():
        for quoted in re.findall(r"“(.*?)”", text):
            labels = {texts[where] for where, label in english.items() if label == quoted}
            assert any(label in texts[path] for label in labels), (path, quoted)


def test_each_field_has_a_label_and_a_description():
    for flow in FLOWS:
        for step in flow["step"].values():
            for part in (step, *step.get("sections", {}).values()):
                assert part.get("data", {}).keys() == part.get("data_description", {}).keys()
    assert FLOWS[1].keys() >= {"entry_type", "initiate_flow"}


def test_each_error_has_a_translation():
    only_in_forms = {
        "invalid_address",
        "invalid_set_ids",
        "invalid_mac",
        "invalid_wake_address",
        "invalid_model_number",
    }
    assert set(re.findall(r'Error\(\s*"(\w+)"', SOURCE)) <= MESSAGES.keys()
    for key in MESSAGES.keys() - only_in_forms - {"cannot_write"}:
        # Both say the same about what happened. The advice that follows may name what only Home Assistant has.
        message = TEXTS["exceptions"][key]["message"].removeprefix("{display}: ")
        assert message.split(". ")[0].removesuffix(".") == MESSAGES[key].split(". ")[0].removesuffix("."), key
        assert placeholders(message) == placeholders(MESSAGES[key]), key
    in_forms = {*only_in_forms, *re.findall(r'(?:errors\[\w+\] = |AbortFlow\()"(\w+)"', SOURCE)}
    assert in_forms <= {key for flow in FLOWS for key in (*flow["error"], *flow["abort"])}
    named = set(re.findall(r'translation_key="(\w+)"', SOURCE))
    assert named <= {*TEXTS["exceptions"], *TEXTS["issues"], *TEXTS["device"]}


def test_each_entity_has_a_name_and_each_icon_an_entity():
    for platform in DESCRIBED.keys() - {Platform.MEDIA_PLAYER, Platform.REMOTE}:
        assert TEXTS["entity"][platform].keys() == DESCRIBED[platform]
    for platform, icons in ICONS["entity"].items():
        assert icons.keys() <= DESCRIBED[platform]


@pytest.mark.parametrize("family", FAMILIES.values(), ids=FAMILIES)
def test_each_setting_has_an_entity_and_each_option_a_translation(family):
    assert TEXTS["selector"]["model"]["options"][family.key] == family.name
    variants = [row.family for row in CATALOGUE if row.family.key == family.key]
    texts = {**TEXTS["entity"]["select"], **TEXTS["entity"]["sensor"]}
    for key, setting in (row for one in (family, *variants) for row in one.settings.items()):
        assert isinstance(setting, Text) or key in {"volume", "mute"}.union(*DESCRIBED.values())
        if isinstance(setting, Choice):
            assert set(setting.options.values()) <= texts[key]["state"].keys()


def test_set_up_names_the_causes_in_the_words_of_the_command_line():
    assert TEXTS["selector"]["cause"]["options"] == CAUSES


def test_channel_formats_are_translated():
    assert TEXTS["selector"]["channel_format"]["options"].keys() == {"auto", *ChannelFormat}


@pytest.mark.parametrize("kind", ["services", "triggers"])
def test_actions_and_triggers_are_described(kind):
    declared = yaml.safe_load((FOLDER / f"{kind}.yaml").read_text())
    assert declared.keys() == TEXTS[kind].keys() == ICONS[kind].keys()
    for name, one in declared.items():
        assert one.get("fields", {}).keys() == TEXTS[kind][name].get("fields", {}).keys()


def test_every_rule_of_the_quality_scale_is_done_or_exempt_with_a_reason():
    rules = yaml.safe_load((FOLDER / "quality_scale.yaml").read_text())["rules"]
    assert len(rules) == 54
    for rule in rules.values():
        assert (rule.keys(), rule["status"] in ("done", "exempt")) == ({"status", "comment"}, True)


def test_the_manual_lists_the_catalogue():
    assert models_table.PAGE.read_text() == models_table.page(), "Run scripts/models-table."


def prose_of(page):
    return re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)


def anchors_of(page):
    """As GitHub makes them from headings: lower case, without punctuation, and with dashes for spaces."""
    headings = re.findall(r"^#+ (.+)", prose_of(page).lower(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings}


def links_in(page):
    found = re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)", prose_of(page))
    return [((page.parent / (target or page.name)).resolve(), anchor) for target, anchor in found]


def is_broken(path, anchor):
    return not path.exists() or (anchor and anchor not in anchors_of(path))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_in_the_manual_lead_somewhere(page):
    assert [link for link in links_in(page) if is_broken(*link)] == []


def test_the_readme_lists_every_page_and_every_picture_is_shown():
    assert {page.resolve() for page in PAGES[1:]} <= {path for path, _ in links_in(PAGES[0])}
    pictures = {path.resolve() for path in (ROOT / "docs/images").iterdir()}
    assert pictures <= {path for page in PAGES for path, _ in links_in(page)}


def test_a_page_that_is_named_outside_the_manual_exists():
    folders = (".github", "bench", "blueprints", "custom_components", "dashboards", "demo", "scripts", "simulator")
    files = [ROOT / "pyproject.toml", *(path for folder in folders for path in (ROOT / folder).rglob("*"))]
    for file in (path for path in files if path.is_file() and path.suffix not in (".png", ".pyc")):
        for target, anchor in re.findall(r"\b(docs/[\w/-]+\.md|README\.md)#?([\w-]*)", file.read_text()):
            assert not is_broken(ROOT / target, anchor), (file, target, anchor)


def test_the_reference_names_every_option_as_its_form_does():
    page = " ".join((ROOT / "docs/reference/options.md").read_text().split())
    steps = {
        "connection": {name: FLOWS[0]["step"][name] for name in ("serial", "network")},
        "display": {name: FLOWS[1]["step"][name] for name in ("settings", "sources", "add_source")},
    }
    labels = {label for path, label in leaves(steps) if path[-2] == "data"}
    assert {label for label in labels if not re.search(rf"(\*|> ){re.escape(label)}\*", page)} == set()


def test_the_reference_names_every_entity():
    page = (ROOT / "docs/reference/entities.md").read_text()
    names = {name for path, name in leaves(TEXTS["entity"]) if path[2:] == ("name",)}
    assert {name for name in names if name not in page} == set()
