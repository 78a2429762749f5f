package org.dosetrim.internal.gateway;

import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import javax.net.ServerSocketFactory;
import org.dosetrim.internal.facade.Facade;
import py4j.CallbackClient;
import py4j.Gateway;
import py4j.GatewayConnection;
import py4j.GatewayServer;
import py4j.Protocol;
import py4j.Py4JException;
import py4j.Py4JServerConnection;
import py4j.ReturnObject;
import py4j.commands.AbstractCommand;
import py4j.commands.AuthCommand;
import py4j.commands.CallCommand;

/** A Py4J server on the loopback address that needs a token, and runs only {@link Facade#call}. */
final class FacadeServer extends GatewayServer {
  private static final String REFUSAL = "refused: this gateway serves only dosetrim's facade";

  private final String token;

  FacadeServer(String token) throws IOException {
    super(
        new FacadeGateway(),
        0,
        InetAddress.getByAddress(new byte[] {127, 0, 0, 1}),
        0,
        0,
        null,
        ServerSocketFactory.getDefault());
    this.token = token;
  }

  @Override
  protected Py4JServerConnection createConnection(Gateway gateway, Socket socket)
      throws IOException {
    // A reply of several packets would otherwise wait 40 ms for an acknowledgement.
    socket.setTcpNoDelay(true);
    GatewayConnection connection = new FacadeConnection(gateway, socket, token, this);
    connection.startConnection();
    return connection;
  }

  private static final class FacadeGateway extends Gateway {
    FacadeGateway() {
      // Py4J insists on a client for calls back to Python. Nothing ever uses it.
      super(null, new CallbackClient(0));
    }

    @Override
    public ReturnObject invoke(String method, String target, List<Object> arguments) {
      if (method.equals("call")
          && target.equals(Protocol.ENTRY_POINT_OBJECT_ID)
          && arguments.size() == 1
          && arguments.get(0) instanceof String message) {
        return ReturnObject.getPrimitiveReturnObject(Facade.call(message));
      }
      throw new Py4JException(REFUSAL);
    }
  }

  private static final class FacadeConnection extends GatewayConnection {
    FacadeConnection(Gateway gateway, Socket socket, String token, GatewayServer server)
        throws IOException {
      super(gateway, socket, token, null, server.getListeners());
      commands.replaceAll(
          (name, command) ->
              command instanceof CallCommand || command instanceof AuthCommand
                  ? command
                  : new Refusal());
    }
  }

  /** Stands in for reflection, constructors, fields and the rest. It ends the connection. */
  private static final class Refusal extends AbstractCommand {
    @Override
    public void execute(String name, BufferedReader reader, BufferedWriter writer) {
      throw new Py4JException(REFUSAL);
    }

    @Override
    public String getCommandName() {
      return "refusal";
    }
  }
}
