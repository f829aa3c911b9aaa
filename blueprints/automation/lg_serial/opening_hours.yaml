blueprint:
  name: LG displays follow opening hours
  description: Turns displays on at opening time, on a source of your choice, and off at closing time.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    displays:
      name: Displays
      selector:
        entity:
          multiple: true
          filter: { integration: lg_serial, domain: media_player }
    opens:
      name: Opening time
      default: "09:00:00"
      selector:
        time:
    closes:
      name: Closing time
      description: Displays are turned off at this time every day. It may be after midnight.
      default: "18:00:00"
      selector:
        time:
    days:
      name: Opening days
      default: [mon, tue, wed, thu, fri]
      selector:
        select:
          multiple: true
          options:
            - { value: mon, label: Monday }
            - { value: tue, label: Tuesday }
            - { value: wed, label: Wednesday }
            - { value: thu, label: Thursday }
            - { value: fri, label: Friday }
            - { value: sat, label: Saturday }
            - { value: sun, label: Sunday }
    source:
      name: Source
      description: Such as HDMI 1. Leave it empty to keep the last one.
      default: ""
      selector:
        text:

mode: restart
variables:
  source: !input source
triggers:
  - { trigger: time, at: !input opens, weekday: !input days, id: open }
  - { trigger: time, at: !input closes, id: close }
actions:
  - if:
      - { condition: trigger, id: close }
    then:
      - action: media_player.turn_off
        target: { entity_id: !input displays }
    else:
      - action: media_player.turn_on
        target: { entity_id: !input displays }
        continue_on_error: true
      - condition: template
        value_template: "{{ source != '' }}"
      # No delay is needed: the command waits until each display is ready.
      - action: media_player.select_source
        target: { entity_id: !input displays }
        data: { source: !input source }
