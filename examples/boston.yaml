# Boston's MBTA and Bluebikes, and the weather. Needs no key:
#   movelake serve --config examples/boston.yaml
feeds:
  boston-transit:
    name: MBTA
    timezone: America/New_York
    weather: boston-weather
    sources:
      - name: positions
        format: gtfs-rt
        url: https://cdn.mbta.com/realtime/VehiclePositions.pb
      - name: trip-updates
        format: gtfs-rt
        url: https://cdn.mbta.com/realtime/TripUpdates.pb
        interval: 1m
      - name: alerts
        format: gtfs-rt
        url: https://cdn.mbta.com/realtime/Alerts.pb
        interval: 1m
      - name: timetable
        format: gtfs
        url: https://cdn.mbta.com/MBTA_GTFS.zip
        timeout: 5m

  boston-bikes:
    name: Bluebikes
    timezone: America/New_York
    weather: boston-weather
    format: gbfs
    url: https://gbfs.bluebikes.com/gbfs/gbfs.json
    language: en

  boston-weather:
    name: Boston weather, by Open-Meteo.com
    format: open-meteo
    url: https://api.open-meteo.com/v1/forecast
    query:
      latitude: 42.36
      longitude: -71.06
      timezone: America/New_York
      forecast_days: 2
      current: &variables temperature_2m,wind_speed_10m,wind_direction_10m,precipitation,cloud_cover,relative_humidity_2m,pressure_msl,weather_code
      hourly: *variables
