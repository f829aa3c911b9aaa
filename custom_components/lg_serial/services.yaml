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
