# Self-assessed. Home Assistant grades only its built-in integrations.
rules:
  # Bronze
  action-setup: { status: done, comment: The actions are registered in async_setup. }
  appropriate-polling: { status: done, comment: Each setting has its own interval; a display gets at most three requests a second. }
  brands: { status: done, comment: The icon is in the brand folder. }
  common-modules: { status: done, comment: coordinator.py and entity.py. }
  config-flow: { status: done, comment: Every field has a description. }
  config-flow-test-coverage: { status: done, comment: scripts/test fails below 100 % for a flow. }
  dependency-transparency: { status: done, comment: The protocol package is bundled; Home Assistant ships serialx. }
  docs-actions: { status: done, comment: docs/reference/actions.md. }
  docs-conditions: { status: exempt, comment: The integration has no conditions of its own. }
  docs-high-level-description: { status: done, comment: README.md. }
  docs-installation-instructions: { status: done, comment: README.md and docs/setup.md. }
  docs-removal-instructions: { status: done, comment: docs/troubleshooting.md. }
  docs-triggers: { status: done, comment: docs/using.md and docs/reference/actions.md. }
  entity-event-setup: { status: done, comment: Entities subscribe in async_added_to_hass. }
  entity-unique-id: { status: done, comment: Unique IDs depend on neither the port nor the Set ID. }
  has-entity-name: { status: done, comment: Set in the base entity. }
  runtime-data: { status: done, comment: It holds the Line. }
  test-before-configure: { status: done, comment: The flow opens the port and asks the displays. }
  test-before-setup:
    status: exempt
    comment: >-
      Set-up does not wait for the port. A display in standby says nothing, one whose network port is closed needs
      its entities in order to be woken, and the link finds a returning port sooner than a retried set-up would.
  unique-config-entry: { status: done, comment: A line is refused a second time in any spelling. }

  # Silver
  action-exceptions: { status: done, comment: Bad input raises ServiceValidationError; failures HomeAssistantError. }
  config-entry-unloading: { status: done, comment: Unloading leaves no task or timer or descriptor. }
  docs-configuration-parameters: { status: done, comment: docs/reference/options.md. }
  docs-installation-parameters: { status: done, comment: docs/setup.md and docs/reference/options.md. }
  entity-unavailable: { status: done, comment: While the link is lost. }
  integration-owner:
    status: exempt
    comment: There is no public repository and so no account to name. docs/reference/releasing.md has the step that sets it.
  log-when-unavailable: { status: done, comment: One line when the link goes and one when it returns. }
  parallel-updates: { status: done, comment: Zero in every platform because the bus orders the requests. }
  reauthentication-flow: { status: exempt, comment: The protocol has no authentication. }
  test-coverage: { status: done, comment: scripts/test fails below 95 % for any module. }

  # Gold
  devices: { status: done, comment: One for each display. }
  diagnostics: { status: done, comment: With the last 200 frames. }
  discovery: { status: exempt, comment: Adapters and bridges are generic and do not tell what is plugged into them. }
  discovery-update-info: { status: exempt, comment: There is no discovery. }
  docs-data-update: { status: done, comment: docs/reference/entities.md. }
  docs-examples: { status: done, comment: docs/examples.md. }
  docs-known-limitations: { status: done, comment: docs/reference/limits.md. }
  docs-supported-devices: { status: done, comment: docs/reference/models.md. }
  docs-supported-functions: { status: done, comment: docs/using.md and docs/reference/entities.md. }
  docs-troubleshooting: { status: done, comment: docs/troubleshooting.md. }
  docs-use-cases: { status: done, comment: docs/examples.md. }
  dynamic-devices:
    status: exempt
    comment: A display does not announce itself and a search occupies the line. The user adds one without a reload.
  entity-category: { status: done, comment: Settings are config and health is diagnostic. }
  entity-device-class: { status: done, comment: Players and health sensors have one. }
  entity-disabled-by-default: { status: done, comment: Rare settings are disabled. }
  entity-translations: { status: done, comment: The translations folder. }
  exception-translations: { status: done, comment: errors.py translates every error. }
  icon-translations: { status: done, comment: icons.json. }
  reconfiguration-flow: { status: done, comment: For a line and for each display. }
  repair-issues: { status: done, comment: For garbage and doubtful sources and a display that will leave the network or did not switch on. }
  stale-devices: { status: done, comment: A device goes with its subentry; silence cannot tell that a display is gone. }

  # Platinum
  async-dependency: { status: done, comment: The protocol package and serialx are asyncio throughout. }
  inject-websession: { status: exempt, comment: There is no HTTP. }
  strict-typing: { status: done, comment: mypy runs in strict mode and the protocol package has py.typed. }
