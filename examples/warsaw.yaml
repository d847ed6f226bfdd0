# Warsaw's buses and trams, with their stops and lines, and the weather.
# Needs a free key from https://api.um.warszawa.pl:
#   WARSAW_API_KEY=… movelake serve --config examples/warsaw.yaml
feeds:
  # A report doesn't say bus or tram, so each has a feed of its own.
  warsaw-buses:
    name: Warsaw buses
    timezone: Europe/Warsaw
    weather: warsaw-weather
    query:
      apikey: ${WARSAW_API_KEY}
    sources:
      - name: positions
        format: warsaw-positions
        url: https://api.um.warszawa.pl/api/action/busestrams_get/?resource_id=f2e5503e-927d-4ad3-9500-4ab9e55deb59&type=1
      - &stops
        name: stops
        format: warsaw-stops
        url: https://api.um.warszawa.pl/api/action/dbstore_get/?id=ab75c33d-3a26-4342-b36a-6e5fef0a3ac3
        timeout: 2m
      - &routes
        name: routes
        format: warsaw-routes
        url: https://api.um.warszawa.pl/api/action/public_transport_routes/
        timeout: 2m

  warsaw-trams:
    name: Warsaw trams
    timezone: Europe/Warsaw
    weather: warsaw-weather
    query:
      apikey: ${WARSAW_API_KEY}
    sources:
      - name: positions
        format: warsaw-positions
        url: https://api.um.warszawa.pl/api/action/busestrams_get/?resource_id=f2e5503e-927d-4ad3-9500-4ab9e55deb59&type=2
      - *stops
      - *routes

  warsaw-weather:
    name: Warsaw weather, by Open-Meteo.com
    format: open-meteo
    url: https://api.open-meteo.com/v1/forecast
    query:
      latitude: 52.23
      longitude: 21.01
      timezone: Europe/Warsaw
      forecast_days: 2
      current: &variables temperature_2m,wind_speed_10m,wind_direction_10m,precipitation,cloud_cover,relative_humidity_2m,pressure_msl,weather_code
      hourly: *variables
