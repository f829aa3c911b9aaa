blueprint:
  name: LG display follows the iPhone's remote
  description: Passes the keys of the remote in Control Center on to a display that is exposed to HomeKit.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    display:
      name: Display
      description: The media player that HomeKit shows.
      selector:
        entity:
          filter: { integration: lg_serial, domain: media_player, device: { manufacturer: LG } }
    remote:
      name: Remote
      description: The same display's remote.
      selector:
        entity:
          filter: { integration: lg_serial, domain: remote }

mode: queued
max: 30
triggers:
  - trigger: event
    event_type: homekit_tv_remote_key_pressed
    event_data: { entity_id: !input display }
actions:
  - action: remote.send_command
    target: { entity_id: !input remote }
    data: { command: "{{ trigger.event.data.key_name }}" }
