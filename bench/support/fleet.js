import { PbfWriter } from "pbf";

/** A message of vehicle positions, with the fields that agencies commonly fill. `timeOf(vehicle)` is in epoch seconds. */
export function fleetMessage(vehicles, timeOf, routes = 200) {
  const writer = new PbfWriter();
  const message = (tag, write) => writer.writeMessage(tag, write);
  message(1, () => {
    writer.writeStringField(1, "2.0");
    writer.writeVarintField(3, timeOf(1));
  });
  for (let vehicle = 0; vehicle < vehicles; vehicle++) {
    const time = timeOf(vehicle);
    const [angle, stop] = [time / 400 + vehicle, Math.floor(time / 90 + vehicle) % 40];
    message(2, () => {
      writer.writeStringField(1, `y${1000 + vehicle}`);
      message(4, () => {
        message(1, () => {
          writer.writeStringField(1, String(60_000_000 + vehicle * 1000 + (Math.floor(time / 3600) % 1000)));
          writer.writeStringField(5, String(vehicle % routes));
        });
        message(2, () => {
          writer.writeFloatField(1, 42.2 + (vehicle % 50) / 200 + Math.sin(angle) / 50);
          writer.writeFloatField(2, -71.2 + (vehicle % 37) / 150 + Math.cos(angle) / 50);
          writer.writeFloatField(3, Math.floor(angle * 57.3) % 360);
          writer.writeFloatField(5, Math.round(Math.abs(Math.sin(angle * 7)) * 150) / 10);
        });
        writer.writeVarintField(3, stop);
        writer.writeVarintField(5, time);
        writer.writeStringField(7, String((vehicle % routes) * 40 + stop));
        message(8, () => writer.writeStringField(1, `y${1000 + vehicle}`));
      });
    });
  }
  return writer.finish();
}
