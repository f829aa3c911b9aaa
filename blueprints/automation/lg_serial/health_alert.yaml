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
      name: Signal sensors
      default: []
      selector:
        entity:
          multiple: true
          filter: { integration: lg_serial, domain: binary_sensor, device_class: connectivity }
    connections:
      name: Connectivity sensors
      description: A display gets one once it has been seen to answer in standby.
      default: []
      selector:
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

mode: parallel
max: 250
triggers:
  - { trigger: numeric_state, entity_id: !input temperatures, above: !input limit, id: hot }
  - { trigger: state, entity_id: !input signals, to: "off", for: !input lost_for, id: lost }
  - { trigger: state, entity_id: !input connections, to: ["off", unavailable], for: !input lost_for, id: dead }
actions:
  - variables:
      message: >-
        {{ device_name(trigger.entity_id) }}
        {{ {'lost': 'has no signal', 'dead': 'does not answer'}.get(trigger.id)
           or 'is at ' ~ states(trigger.entity_id, with_unit=true) }}.
  - sequence: !input alert
