send_command:
  target:
    entity:
      integration: lg_serial
      domain: media_player
  fields:
    command:
      required: true
      example: kf
      selector:
        text:
    data:
      required: true
      example: ff
      selector:
        text:
    force:
      default: false
      selector:
        boolean:

set_video_wall:
  fields:
    displays:
      required: true
      selector:
        entity:
          filter:
            integration: lg_serial
            domain: media_player
            device:
              manufacturer: LG
          multiple: true
          reorder: true
    rows:
      default: 1
      selector:
        number:
          min: 1
          max: 15
    columns:
      default: 1
      selector:
        number:
          min: 1
          max: 15
    tiling:
      default: true
      selector:
        boolean:

get_timers:
  target: &players
    entity:
      integration: lg_serial
      domain: media_player

set_timers:
  target: *players
  fields:
    turn_on: &timers
      example: '[{"time": "08:30", "repeat": "weekdays"}]'
      selector:
        object:
          multiple: true
          label_field: time
          description_field: repeat
          translation_key: timer
          fields:
            time:
              required: true
              selector:
                time:
            repeat:
              required: true
              selector:
                select:
                  translation_key: repeat
                  options:
                    - once
                    - daily
                    - weekdays
                    - monday_to_saturday
                    - weekends
                    - monday
                    - tuesday
                    - wednesday
                    - thursday
                    - friday
                    - saturday
                    - sunday
    turn_off: *timers
