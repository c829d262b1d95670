package io.millrace.examples.hosts;

import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.task.ThreadPoolTaskExecutorBuilder;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

/**
 * Makes Spring Boot's own thread pool a {@link SpringOnRing}. It declares no executor, so Boot
 * still decides whether to make one, and of what kind. An executor on virtual threads has no queue,
 * and is left as it is. So is one that you declare yourself.
 */
@Configuration(proxyBeanMethods = false)
public class SpringBootOnRing {
  private static final String POOL = "applicationTaskExecutor";

  @Bean
  static BeanDefinitionRegistryPostProcessor ringForBootsPool() {
    return beans -> {
      if (beans.containsBeanDefinition(POOL) && isBootsPool(beans.getBeanDefinition(POOL))) {
        RootBeanDefinition onRing = new RootBeanDefinition(SpringBootOnRing.class);
        onRing.setFactoryMethodName("pool");
        onRing.setAutowireMode(RootBeanDefinition.AUTOWIRE_CONSTRUCTOR);
        onRing.setLazyInit(true); // As Boot's is.
        beans.removeBeanDefinition(POOL);
        beans.registerBeanDefinition(POOL, onRing);
      }
    };
  }

  static ThreadPoolTaskExecutor pool(ThreadPoolTaskExecutorBuilder builder) {
    return builder.configure(new SpringOnRing());
  }

  /** Boot makes an executor on virtual threads with a method of another name. */
  private static boolean isBootsPool(BeanDefinition bean) {
    return POOL.equals(bean.getFactoryMethodName())
        && String.valueOf(bean.getFactoryBeanName()).startsWith("org.springframework.boot.");
  }
}
