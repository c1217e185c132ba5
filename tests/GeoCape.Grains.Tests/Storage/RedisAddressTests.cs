using GeoCape.Core;
using GeoCape.Silo.Storage;

namespace GeoCape.Grains.Tests.Storage;

public sealed class RedisAddressTests
{
    [Theory]
    [InlineData("redis://:sesame@host", false, null, "sesame")]
    [InlineData("rediss://user:a%3Fb%23c@host:7000/2", true, 2, "a?b#c")]
    [InlineData("REDISS://host", true, null, "")]
    [InlineData("host:7000,ssl=true,sslHost=other,defaultDatabase=3", true, 3, "")]
    [InlineData("redis:6379,password=a://b", false, null, "a://b")]
    public void What_is_asked_for_is_used(string text, bool isTls, int? database, string password)
    {
        var options = RedisAddress.Parse(text);
        Assert.Equal((isTls, database, password), (options.Ssl, options.DefaultDatabase, options.Password ?? ""));
    }

    [Theory]
    [InlineData("redis+tls://:sesame@host", "rediss:// for TLS")]
    [InlineData("redis-sentinel://:sesame@host", "must begin with")]
    [InlineData("tls://:sesame@host", "must begin with")]
    [InlineData("redis://:sesame@host?db=2", "nothing after ? or #")]
    [InlineData("redis://:sesame@host/0?ssl=true", "nothing after ? or #")]
    [InlineData("redis://:sesame@host#tls", "nothing after ? or #")]
    [InlineData("redis://:sesame@host:6379,ssl=true", "another form")]
    [InlineData("redis://:sesame@host/-1", "another form")]
    [InlineData("redis://:sesame@host/99999999999", "another form")]
    [InlineData("host:6379,password=sesame,tls=true", "unknown option")]
    [InlineData("host:6379,password=sesame,ssl", "needs a value")]
    [InlineData("host:6379,password=open,sesame", "needs a value")]
    [InlineData("host:6379,password=sesame,sslProtocols=Tls13", "not ssl=true")]
    [InlineData("", "must read")]
    public void What_is_not_understood_is_refused_without_the_password(string text, string cause)
    {
        var refusal = Assert.Throws<BadInputException>(() => RedisAddress.Parse(text));
        Assert.Contains(cause, refusal.Message);
        Assert.DoesNotContain("sesame", refusal.Message);
    }
}
