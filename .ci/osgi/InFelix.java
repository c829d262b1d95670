import java.nio.file.Path;
import java.util.Map;
import org.apache.felix.framework.FrameworkFactory;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.launch.Framework;

/** Takes a folder for Felix, our bundle and a user's bundle, and runs the user's program. */
public class InFelix {
  public static void main(String[] args) throws Exception {
    Framework felix =
        new FrameworkFactory().newFramework(Map.of("org.osgi.framework.storage", args[0]));
    felix.start();
    try {
      BundleContext context = felix.getBundleContext();
      context.installBundle(Path.of(args[1]).toUri().toString()).start();
      Bundle user = context.installBundle(Path.of(args[2]).toUri().toString());
      user.start();
      user.loadClass("consumer.Tour")
          .getMethod("main", String[].class)
          .invoke(null, (Object) new String[0]);
    } finally {
      felix.stop();
      felix.waitForStop(0);
    }
  }
}
