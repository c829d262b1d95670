<?xml version="1.0" encoding="UTF-8"?>
<!-- Copy this to the root of your class path. -->
<Configuration>
  <Appenders>
    <File name="file" fileName="${sys:log.file:-app.log}" immediateFlush="false">
      <PatternLayout pattern="%d %level [%thread] %logger - %message%n"/>
    </File>
    <Async name="async" bufferSize="1024">
      <AppenderRef ref="file"/>
      <MillraceQueue/>
    </Async>
  </Appenders>
  <Loggers>
    <Root level="info">
      <AppenderRef ref="async"/>
    </Root>
  </Loggers>
</Configuration>
