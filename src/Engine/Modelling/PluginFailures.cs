using SwarmOrleans.Optimization.Simulations;

namespace SwarmOrleans.Engine.Modelling;

/// <summary>Turns whatever a model's own code throws into a <see cref="SimulationException"/>.</summary>
internal static class PluginFailures
{
    public static T Report<T>(Func<T> modelCode)
    {
        try
        {
            return modelCode();
        }
        catch (Exception failure) when (failure is not (SimulationException or OutOfMemoryException))
        {
            throw new SimulationException($"the model failed with {failure.GetType().Name}: {failure.Message}");
        }
    }
}
