turn_on:
  target:
    entity:
      integration: lg_serial
      domain: media_player
  # These are text, since the editor's pickers fail on a single ID that is not in a list.
  fields:
    device_id:
      required: false
      selector:
        text:
          multiple: true
    entity_id:
      required: false
      selector:
        text:
          multiple: true
