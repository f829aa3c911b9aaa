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
      label: The display's report
      description: >-
        Straight after it happens, open the integration's page, choose Download diagnostics in the connection's
        menu, and drop the file here. It holds the report, and no address, key or serial number.
        If set-up itself fails, run `lg-serial PORT report --model NUMBER` and drop the file that it writes.
        A report may become one of the project's tests.
    validations:
      required: true
