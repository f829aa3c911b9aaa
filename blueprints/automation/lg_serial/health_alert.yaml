blueprint:
  name: LG display overheats, loses its signal or stops answering
  description: Raises an alert when signage gets too hot, is on without a picture, or is dead.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    temperatures:
      name: Temperature sensors
      default: []
      selector:
        entity:
          multiple: true
          filter: { integration: lg_serial, domain: sensor, device_class: temperature }
    limit:
      name: Temperature limit
      description: In the unit that the sensors show. They measure inside the display.
      default: 60
      selector:
        number: { min: 20, max: 250, mode: box }
    signals:
      name: Signal and Connectivity sensors
      description: >-
        Choose all that you want watched. Signal tells that a display has no picture, and Connectivity that it does not
        answer. A display gets its Connectivity sensor once it has been seen to answer in standby, so switch new ones
        off for a minute first.
      default: []
      selector: &checks
        entity:
          multiple: true
          filter: { integration: lg_serial, domain: binary_sensor, device_class: connectivity }
    lost_for:
      name: Time without a signal or an answer
      default: { minutes: 2 }
      selector:
        duration:
    alert:
      name: Alert
      description: What to do. The variable message says what happened.
      default:
        - action: persistent_notification.create
          data: { title: LG display, message: "{{ message }}" }
      selector:
        action:
    more:
      name: More sensors
      collapsed: true
      input:
        connections:
          name: More Signal and Connectivity sensors
          description: These are watched in the same way as those above.
          default: []
          selector: *checks

mode: parallel
max: 250
variables:
  signals: !input signals
triggers:
  - { trigger: numeric_state, entity_id: !input temperatures, above: !input limit, id: hot }
  - { trigger: state, entity_id: !input signals, to: ["off", unavailable], for: !input lost_for, id: lost }
  - { trigger: state, entity_id: !input connections, to: ["off", unavailable], for: !input lost_for, id: dead }
conditions:
  - "{{ trigger.id != 'dead' or trigger.entity_id not in signals }}"
actions:
  - variables:
      # No picker can tell the two kinds of sensor apart. Only Connectivity has a Set ID.
      is_dead: >-
        {{ [trigger.from_state, trigger.to_state] | select | selectattr('attributes.set_id', 'defined') | list != [] }}
      # Connectivity is also unavailable while it is not known whether the display answers in standby.
      is_connected: >-
        {{ device_entities(device_id(trigger.entity_id)) | select('match', 'media_player')
           | select('is_state', ['on', 'off']) | list != [] }}
      message: >-
        {{ device_name(trigger.entity_id) }}
        {{ 'is at ' ~ states(trigger.entity_id, with_unit=true) if trigger.id == 'hot'
           else 'does not answer' if is_dead else 'has no signal' }}.
  - condition: template
    value_template: "{{ trigger.to_state.state != 'unavailable' or (is_dead and not is_connected) }}"
  - sequence: !input alert
