package io.millrace.examples.hosts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.millrace.BoundedQueue;
import io.millrace.pipeline.Pipeline;
import io.millrace.ring.RingQueue;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Runs against H2, in memory. */
class JdbcWriterTest {
  private final String url = "jdbc:h2:mem:" + UUID.randomUUID();
  private final Queue<Connection> opened = new ConcurrentLinkedQueue<>();
  private final BoundedQueue<String> lines = RingQueue.lockFree(20_000);
  private Connection own;

  @BeforeEach
  void createTable() throws SQLException {
    own = DriverManager.getConnection(url);
    try (Statement statement = own.createStatement()) {
      statement.execute("CREATE TABLE lines (line VARCHAR(5))");
    }
    IntStream.range(0, 10_000).forEach(number -> lines.add("" + number));
  }

  @AfterEach
  void everyWorkersConnectionIsClosed() throws SQLException {
    assertThat(opened).hasSizeBetween(1, 4);
    assertThat(count("INFORMATION_SCHEMA.SESSIONS"))
        .as("connections, the test's own included")
        .isOne();
    own.close();
  }

  @Test
  void afterSuccessEveryRowIsCommitted() throws Exception {
    lines.close();
    JdbcWriter.start(Pipeline.fromQueue(lines), this::connect).await();
    assertThat(count("lines")).isEqualTo(10_000);
  }

  @Test
  void aRowThatIsRefusedFailsTheRun() {
    lines.add("too long for its column");
    assertThatThrownBy(JdbcWriter.start(Pipeline.fromQueue(lines), this::connect)::await)
        .hasCauseInstanceOf(SQLException.class);
  }

  @Test
  void whatWasFlushedBeforeACancelIsCommitted() throws Exception {
    Pipeline.Handle run = JdbcWriter.start(Pipeline.fromQueue(lines), this::connect);
    assertThat(run.flush(Duration.ofDays(1))).isTrue();
    run.cancel();
    assertThat(count("lines")).isEqualTo(10_000);
  }

  @Test
  void aCloseThatThrowsFailsTheRun() {
    lines.close();
    assertThatThrownBy(
            JdbcWriter.start(Pipeline.fromQueue(lines), () -> failingToClose(connect()))::await)
        .cause()
        .hasMessage("The close failed");
  }

  private Connection connect() throws SQLException {
    Connection connection = DriverManager.getConnection(url);
    opened.add(connection);
    return connection;
  }

  private static Connection failingToClose(Connection real) {
    return (Connection)
        Proxy.newProxyInstance(
            JdbcWriterTest.class.getClassLoader(),
            new Class<?>[] {Connection.class},
            (proxy, method, arguments) -> {
              Object result = method.invoke(real, arguments);
              if (method.getName().equals("close")) {
                throw new SQLException("The close failed");
              }
              return result;
            });
  }

  private int count(String table) throws SQLException {
    try (Statement statement = own.createStatement();
        ResultSet rows = statement.executeQuery("SELECT COUNT(*) FROM " + table)) {
      rows.next();
      return rows.getInt(1);
    }
  }
}
