package io.tailsplit.integration;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.hdfs.MiniDFSCluster;

/** A real name node and data node on loopback. The user svc may act for others. */
final class Hdfs implements AutoCloseable {
  private final MiniDFSCluster cluster;

  Hdfs(Path folder) throws IOException {
    Configuration settings = new Configuration();
    settings.set("hadoop.proxyuser.svc.hosts", "*");
    settings.set("hadoop.proxyuser.svc.groups", "*");
    cluster = new MiniDFSCluster.Builder(settings, folder.toFile()).numDataNodes(1).build();
    cluster.waitActive();
  }

  static org.apache.hadoop.fs.Path path(String name) {
    return new org.apache.hadoop.fs.Path(name);
  }

  FileSystem files() throws IOException {
    return cluster.getFileSystem();
  }

  /** Writes what a client needs into the folder for HADOOP_CONF_DIR. */
  void describeIn(Path site) throws IOException {
    Product.writeCoreSite(
        site, Map.of("fs.defaultFS", cluster.getURI().toString(), "dfs.replication", "1"));
  }

  JsonNode result(String folder) throws IOException {
    try (InputStream in = files().open(path(folder + "/result.json"))) {
      return Results.of(new String(in.readAllBytes(), UTF_8));
    }
  }

  /** Every file below a folder. */
  List<FileStatus> below(String folder) throws IOException {
    List<FileStatus> found = new ArrayList<>();
    for (RemoteIterator<LocatedFileStatus> each = files().listFiles(path(folder), true);
        each.hasNext(); ) {
      found.add(each.next());
    }
    return found;
  }

  boolean hasSaved(String folder) throws IOException {
    FileStatus[] saved = files().globStatus(path(folder + "/checkpoints/*.b.ckpt"));
    return saved != null && saved.length > 0;
  }

  @Override
  public void close() {
    cluster.close();
  }
}
