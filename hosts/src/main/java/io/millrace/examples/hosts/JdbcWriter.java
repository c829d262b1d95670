package io.millrace.examples.hosts;

import io.millrace.pipeline.PerWorker;
import io.millrace.pipeline.Pipeline;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;

/** Writes lines to a database in batches, on four threads that each have a connection. */
public final class JdbcWriter {
  private JdbcWriter() {}

  /** Starts the run. Every connection is closed when it ends, however that happens. */
  public static Pipeline.Handle start(Pipeline<String> lines, Callable<Connection> connect) {
    PerWorker<Connection> database = PerWorker.of(connect);
    return lines.batch(100, Duration.ofMillis(10)).start(4, rows -> write(database.get(), rows));
  }

  /** It commits each batch, because closing a connection must not decide what is kept. */
  private static void write(Connection connection, List<String> rows) throws SQLException {
    connection.setAutoCommit(false);
    try (PreparedStatement insert = connection.prepareStatement("INSERT INTO lines VALUES (?)")) {
      for (String row : rows) {
        insert.setString(1, row);
        insert.addBatch();
      }
      insert.executeBatch();
      connection.commit();
    } catch (SQLException failure) {
      connection.rollback();
      throw failure;
    }
  }
}
