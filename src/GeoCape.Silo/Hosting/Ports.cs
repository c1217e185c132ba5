using System.Net;
using System.Net.Sockets;
using GeoCape.Core;

namespace GeoCape.Silo.Hosting;

internal static class Ports
{
    /// <summary>Checks that a port is free, or for 0 finds one that is.</summary>
    /// <exception cref="BadInputException">It is taken, or the address is not this machine's.</exception>
    public static int Claim(IPAddress address, int port)
    {
        try
        {
            using var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(new IPEndPoint(address, port));
            return ((IPEndPoint)socket.LocalEndPoint!).Port;
        }
        catch (SocketException failure)
        {
            throw new BadInputException(
                $"cannot listen on {new IPEndPoint(address, port)}: {failure.Message}", failure);
        }
    }
}
