using System.Buffers.Binary;
using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using SwarmOrleans.Contracts;

namespace SwarmOrleans.Gateway.Messages;

/// <summary>
/// Page tokens. A token names the last item of its page, so items that come or go meanwhile shift no other. It grants nothing;
/// its checksum only catches one that is garbled, or used on another list.
/// </summary>
/// <param name="list">All that decides what is listed.</param>
internal sealed class Paging(string list)
{
    public static int Size(int asked, int usual, int most) =>
        asked < 0 ? throw new JobException(Fault.Invalid, "page_size cannot be negative") : asked == 0 ? usual : Math.Min(asked, most);

    public string Token(long? after)
    {
        if (after is null)
        {
            return "";
        }

        var bytes = SHA256.HashData(Encoding.UTF8.GetBytes($"{list}/{after}"))[..(2 * sizeof(long))];
        BinaryPrimitives.WriteInt64LittleEndian(bytes, after.Value);
        return Base64Url.EncodeToString(bytes);
    }

    public long After(string token)
    {
        var after = Base64Url.IsValid(token, out var length) && length >= sizeof(long)
            ? BinaryPrimitives.ReadInt64LittleEndian(Base64Url.DecodeFromChars(token))
            : 0;
        return token == "" || token == Token(after)
            ? after
            : throw new JobException(
                Fault.Invalid, "page_token is not from this list; repeat the request that gave it, or start without one");
    }
}
