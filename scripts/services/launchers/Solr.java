import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Properties;
import org.apache.solr.embedded.JettyConfig;
import org.apache.solr.embedded.JettySolrRunner;
import org.apache.zookeeper.server.ServerCnxnFactory;
import org.apache.zookeeper.server.ZooKeeperServer;

/** One SolrCloud node with its ZooKeeper. Arguments: Solr's home folder, Solr's port, ZooKeeper's port. */
public class Solr {
  public static void main(String[] args) throws Exception {
    Path home = Path.of(args[0]);
    var zooKeeperFolder = home.resolveSibling("zookeeper").toFile();
    var zooKeeper = new ZooKeeperServer(zooKeeperFolder, zooKeeperFolder, 2000);
    ServerCnxnFactory.createFactory(new InetSocketAddress("127.0.0.1", Integer.parseInt(args[2])), 0).startup(zooKeeper);
    // A node that was killed leaves its session behind, and the next start would wait for that to expire.
    for (long session : zooKeeper.getZKDatabase().getSessions().toArray(new Long[0])) zooKeeper.expire(session);

    System.setProperty("zkHost", "127.0.0.1:" + args[2]);
    var config = JettyConfig.builder().setPort(Integer.parseInt(args[1])).setContext("/solr").build();
    var solr = new JettySolrRunner(home.toString(), new Properties(), config);
    solr.start();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> solr.getCoreContainer().shutdown()));
    Thread.currentThread().join();
  }
}
