namespace SwarmOrleans.Grains.Storage;

/// <summary>Recognises the operator's key.</summary>
public interface IOperatorKeyStore
{
    Task<bool> HasHash(string keyHash);
}
