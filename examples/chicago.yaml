# Chicago's 'L' trains and Divvy bikes, and the weather.
# Needs a Train Tracker key from the CTA, and a free key from Meteosource:
#   CTA_API_KEY=… METEOSOURCE_API_KEY=… movelake serve --config examples/chicago.yaml
feeds:
  chicago-trains:
    name: CTA trains
    timezone: America/Chicago
    weather: chicago-weather
    format: cta
    url: https://lapi.transitchicago.com/api/1.0/ttpositions.aspx
    query:
      key: ${CTA_API_KEY}
      rt: red,blue,brn,g,org,p,pink,y
      outputType: JSON

  chicago-bikes:
    name: Divvy
    timezone: America/Chicago
    weather: chicago-weather
    format: gbfs
    url: https://gbfs.divvybikes.com/gbfs/gbfs.json
    language: en

  chicago-weather:
    name: Chicago weather, by Meteosource
    format: meteosource
    url: https://www.meteosource.com/api/v1/free/point
    query:
      key: ${METEOSOURCE_API_KEY}
      lat: 41.88N
      lon: 87.63W
      sections: current,hourly
      timezone: UTC
      units: metric
