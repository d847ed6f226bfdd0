# Dubai's Careem BIKE stations, and the weather.
# Needs a free key from OpenWeather:
#   OPENWEATHER_API_KEY=… movelake serve --config examples/dubai.yaml
feeds:
  dubai-bikes:
    name: Careem BIKE
    timezone: Asia/Dubai
    weather: dubai-weather
    format: gbfs
    url: https://dubai.publicbikesystem.net/customer/gbfs/v2/gbfs.json
    language: en

  dubai-weather:
    name: Dubai weather, by OpenWeather
    format: openweather
    # Replies are in Kelvin. If you ask for other units in the query, say so here too.
    units: standard
    query:
      appid: ${OPENWEATHER_API_KEY}
      lat: 25.28
      lon: 55.30
    sources:
      - url: https://api.openweathermap.org/data/2.5/weather
      - url: https://api.openweathermap.org/data/2.5/forecast
        interval: 3h
