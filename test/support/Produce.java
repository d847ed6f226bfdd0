import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/** Fills partition 0 of a topic as other people's programs do. Arguments: the broker, the topic, rows for each step. */
public class Produce {
  public static void main(String[] args) {
    int rows = Integer.parseInt(args[2]);
    for (String codec : new String[] {"none", "gzip", "snappy", "lz4", "zstd"}) {
      try (var producer = open(args[0], "compression.type", codec)) {
        send(producer, args[1], codec, rows);
      }
    }
    try (var producer = open(args[0], "transactional.id", args[1])) {
      producer.initTransactions();
      for (String step : new String[] {"aborted", "committed", "aborted"}) {
        producer.beginTransaction();
        send(producer, args[1], step, rows);
        if (step.equals("aborted")) producer.abortTransaction();
        else producer.commitTransaction();
      }
    }
    try (var producer = open(args[0], "compression.type", "none")) {
      send(producer, args[1], "last", rows);
    }
  }

  static KafkaProducer<String, String> open(String broker, String name, String value) {
    var settings = new HashMap<String, Object>(Map.of("bootstrap.servers", broker, "batch.size", 500_000, "linger.ms", 500));
    settings.put(name, value);
    return new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer());
  }

  static void send(KafkaProducer<String, String> producer, String topic, String step, int rows) {
    for (int row = 0; row < rows; row++) {
      producer.send(new ProducerRecord<>(topic, 0, row % 2 == 0 ? null : "key", "{\"step\":\"" + step + "\",\"row\":" + row + "}"));
    }
    producer.flush();
  }
}
