turn_on:
  fields:
    device_id:
      required: false
      selector:
        device:
          filter:
            - integration: lg_serial
              manufacturer: LG
          multiple: true
    entity_id:
      required: false
      selector:
        entity:
          filter:
            - domain: media_player
              integration: lg_serial
              device:
                manufacturer: LG
          multiple: true
