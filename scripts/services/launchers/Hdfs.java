import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.HdfsConfiguration;
import org.apache.hadoop.hdfs.server.datanode.DataNode;
import org.apache.hadoop.hdfs.server.namenode.NameNode;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;

/** A name node and a data node in one process. Arguments: the data folder, then Hadoop settings as name=value. */
public class Hdfs {
  public static void main(String[] args) throws Exception {
    Path folder = Path.of(args[0]);
    Configuration conf = new HdfsConfiguration();
    conf.set("hadoop.tmp.dir", folder.toString());
    for (int i = 1; i < args.length; i++) {
      String[] setting = args[i].split("=", 2);
      conf.set(setting[0], setting[1]);
    }
    DefaultMetricsSystem.setMiniClusterMode(true);
    if (!Files.exists(folder.resolve("dfs/name/current/VERSION"))) NameNode.format(conf);
    NameNode nameNode = NameNode.createNameNode(new String[0], new HdfsConfiguration(conf));
    DataNode.createDataNode(new String[0], new HdfsConfiguration(conf));
    nameNode.join();
  }
}
