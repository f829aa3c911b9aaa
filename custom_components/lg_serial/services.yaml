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
    turn_on:
      example: '[{"time": "08:30", "repeat": "weekdays", "source": "HDMI 1"}]'
      selector:
        object:
          multiple: true
          label_field: time
          description_field: repeat
          translation_key: timer
          fields:
            time: &time
              required: true
              selector:
                text: # The time selector always asks for seconds.
                  type: time
            repeat: &repeat
              required: true
              selector:
                select:
                  translation_key: repeat
                  options:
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
                    - once # Last, since the form starts out with the first.
            source:
              selector:
                text:
    turn_off:
      example: '[{"time": "18:00", "repeat": "daily"}]'
      selector:
        object:
          multiple: true
          label_field: time
          description_field: repeat
          translation_key: timer
          fields:
            time: *time
            repeat: *repeat
    clear:
      selector:
        select:
          multiple: true
          translation_key: timer_list
          options:
            - turn_on
            - turn_off
