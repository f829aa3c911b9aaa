# A remote control and a 2 x 2 video wall, from built-in cards only.
# Paste it into a new dashboard's raw configuration editor, and replace lg_tv and lg_signage by your names.
# If Home Assistant is not in English, the rest of an entity ID is translated too. Each view then says so.
title: Displays
views:
  - title: Remote control
    path: remote
    type: sections
    sections:
      - type: grid
        cards:
          - type: tile
            entity: media_player.lg_tv
            state_content: [state, source]
            icon_tap_action: { action: toggle }
            grid_options: { columns: full }
            features:
              - type: media-player-volume-slider
          - type: markdown
            show_empty: false
            content: >-
              {% if not states.select.lg_tv_input %}
              This view needs your own entity IDs. In the raw configuration editor, replace each one that contains
              `lg_tv`. The whole ID may differ, since it is in Home Assistant's language. Yours are:
              {{ integration_entities('lg_serial') | select('match', 'media_player|remote|select|number|switch')
                 | sort | join(', ') }}
              {% endif %}
          # Shows the settings that the display has, while it is on.
          - type: entity-filter
            conditions: &known
              - condition: state
                state_not: [unknown, unavailable]
            show_empty: false
            entities:
              - { entity: select.lg_tv_input, name: Input }
              - { entity: select.lg_tv_aspect_ratio, name: Aspect ratio }
              - { entity: number.lg_tv_backlight, name: Backlight }
              - { entity: switch.lg_tv_screen, name: Screen }
              - { entity: switch.lg_tv_remote_lock, name: Remote lock }
      - type: grid
        cards:
          - type: grid
            columns: 3
            square: false
            cards:
              - type: button
                name: Power
                icon: mdi:power
                tap_action:
                  action: perform-action
                  perform_action: remote.toggle
                  target: { entity_id: remote.lg_tv }
              - type: button
                name: Home
                icon: mdi:home
                tap_action:
                  <<: &press
                    action: perform-action
                    perform_action: remote.send_command
                    target: { entity_id: remote.lg_tv }
                  data: { command: home }
              - type: button
                name: Info
                icon: mdi:information-outline
                tap_action: { <<: *press, data: { command: info } }
              - type: button
                name: Menu
                icon: mdi:cog
                tap_action: { <<: *press, data: { command: menu } }
              - type: button
                name: Up
                icon: mdi:chevron-up
                tap_action: { <<: *press, data: { command: up } }
              - type: button
                name: Input
                icon: mdi:import
                tap_action: { <<: *press, data: { command: input } }
              - type: button
                name: Left
                icon: mdi:chevron-left
                tap_action: { <<: *press, data: { command: left } }
              - type: button
                name: OK
                icon: mdi:circle-outline
                tap_action: { <<: *press, data: { command: ok } }
              - type: button
                name: Right
                icon: mdi:chevron-right
                tap_action: { <<: *press, data: { command: right } }
              - type: button
                name: Back
                icon: mdi:arrow-u-left-top
                tap_action: { <<: *press, data: { command: back } }
              - type: button
                name: Down
                icon: mdi:chevron-down
                tap_action: { <<: *press, data: { command: down } }
              - type: button
                name: Exit
                icon: mdi:close
                tap_action: { <<: *press, data: { command: exit } }
              - type: button
                name: Play
                icon: mdi:play
                tap_action: { <<: *press, data: { command: play } }
              - type: button
                name: Pause
                icon: mdi:pause
                tap_action: { <<: *press, data: { command: pause } }
              - type: button
                name: Stop
                icon: mdi:stop
                tap_action: { <<: *press, data: { command: stop } }
              - type: button
                name: Channel down
                icon: mdi:minus
                tap_action: { <<: *press, data: { command: channel_down } }
              - type: button
                name: Last channel
                icon: mdi:swap-horizontal
                tap_action: { <<: *press, data: { command: previous_channel } }
              - type: button
                name: Channel up
                icon: mdi:plus
                tap_action: { <<: *press, data: { command: channel_up } }

  - title: Video wall
    path: wall
    type: sections
    sections:
      - type: grid
        cards:
          - type: tile
            entity: media_player.all_displays
            state_content: [state, source]
            grid_options: { columns: full }
            features:
              - type: media-player-source
              - type: media-player-volume-slider
          - type: markdown
            show_empty: false
            content: >-
              {% if not (states.media_player.all_displays and states.media_player.lg_signage_1) %}
              This view needs your own entity IDs. In the raw configuration editor, replace each one that contains
              `all_displays` or `lg_signage`. The whole ID may differ, since it is in Home Assistant's language. Yours are:
              {{ integration_entities('lg_serial') | select('match', 'media_player|number|sensor') | sort | join(', ') }}
              {% endif %}
          - type: tile
            entity: number.all_displays_backlight
            name: Backlight
            grid_options: { columns: full }
            features:
              - { type: numeric-input, style: slider }
          - type: button
            name: All on
            icon: mdi:power-on
            tap_action:
              action: perform-action
              perform_action: media_player.turn_on
              target: { entity_id: media_player.all_displays }
          - type: button
            name: All off
            icon: mdi:power-off
            tap_action:
              action: perform-action
              perform_action: media_player.turn_off
              target: { entity_id: media_player.all_displays }
          - type: button
            name: One picture
            icon: mdi:rectangle
            tap_action:
              action: perform-action
              perform_action: lg_serial.set_video_wall
              data:
                rows: 2
                columns: 2
                displays: &wall
                  - media_player.lg_signage_1
                  - media_player.lg_signage_2
                  - media_player.lg_signage_3
                  - media_player.lg_signage_4
          - type: button
            name: Four pictures
            icon: mdi:view-grid
            tap_action:
              action: perform-action
              perform_action: lg_serial.set_video_wall
              data: { tiling: false, displays: *wall }
      - type: grid
        cards:
          - type: tile
            entity: media_player.lg_signage_1
            state_content: [state, source]
            icon_tap_action: { action: toggle }
          - type: tile
            entity: media_player.lg_signage_2
            state_content: [state, source]
            icon_tap_action: { action: toggle }
          - type: tile
            entity: media_player.lg_signage_3
            state_content: [state, source]
            icon_tap_action: { action: toggle }
          - type: tile
            entity: media_player.lg_signage_4
            state_content: [state, source]
            icon_tap_action: { action: toggle }
          - type: entity-filter
            conditions: *known
            show_empty: false
            card: { type: entities, title: Temperature }
            entities:
              - { entity: sensor.lg_signage_1_temperature, name: Display 1 }
              - { entity: sensor.lg_signage_2_temperature, name: Display 2 }
              - { entity: sensor.lg_signage_3_temperature, name: Display 3 }
              - { entity: sensor.lg_signage_4_temperature, name: Display 4 }
