namespace SwarmOrleans.Gateway.Access;

/// <summary>Marks an endpoint that takes the operator's key, and no tenant's.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class OperatorRequestAttribute : Attribute;
