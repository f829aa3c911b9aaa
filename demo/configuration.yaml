homeassistant:
  name: LG Display demo
  unit_system: metric
  time_zone: UTC
  country: US

logger:
  default: warning
  logs:
    custom_components.lg_serial: info
    homeassistant.components.camera.img_util: critical

# The demo needs neither a camera nor sound, so their programs need not be installed.
ffmpeg:
  ffmpeg_bin: "true"

automation: !include automations.yaml
scene: !include scenes.yaml
script: !include scripts.yaml

lovelace:
  dashboards:
    lg-displays:
      mode: yaml
      filename: dashboard.yaml
      title: Displays
      icon: mdi:television
