name: Bug or unknown model
description: Something does not work, or a display is not recognized.
body:
  - type: input
    id: model
    attributes:
      label: Model
      description: As on the label at the back of the display.
    validations:
      required: true
  - type: input
    id: connection
    attributes:
      label: Connection
      description: The adapter or bridge, and the cable.
    validations:
      required: true
  - type: textarea
    id: problem
    attributes:
      label: What you did, what you expected and what happened
    validations:
      required: true
  - type: textarea
    id: diagnostics
    attributes:
      label: Diagnostics file
      description: >-
        Straight after it happens, open the integration's page, choose Download diagnostics in the connection's
        menu, and drop the file here. Addresses, keys and serial numbers are removed from it.
        If set-up itself fails, paste the output of `lg-serial PORT status --trace` without its serial number.
    validations:
      required: true
