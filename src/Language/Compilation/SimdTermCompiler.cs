using System.Diagnostics;
using System.Linq.Expressions;
using System.Runtime.Intrinsics;
using SwarmOrleans.Language.Formulas;
using static System.Linq.Expressions.Expression;

namespace SwarmOrleans.Language.Compilation;

/// <summary>
/// Compiles a term, through a LINQ expression tree, into machine code that evaluates it for a block of points at once.
/// A term that depends on the point becomes a vector; any other stays a double until it meets a vector. Loops stay
/// loops, and every array access keeps its bounds check.
/// </summary>
internal sealed class SimdTermCompiler(LoopTermPrecomputer precomputer)
{
    /// <summary>The JIT stops optimising a method that grows too long, so larger terms are compiled in parts.</summary>
    private const int MaxInlinedSize = 128;

    private static readonly Type VectorType = typeof(Vector512<double>);

    private readonly ExpressionMethodBuilder _method = new();

    public static Func<EvaluationFrame, Vector512<double>> Compile(Term term, LoopTermPrecomputer precomputer)
    {
        var compiler = new SimdTermCompiler(precomputer);
        var body = compiler.ToVector(compiler.EmitInline(term));
        return (Func<EvaluationFrame, Vector512<double>>)compiler._method.Compile(body);
    }

    /// <summary>Compiles terms that lie within no loop.</summary>
    public static Func<EvaluationFrame, Vector512<double>>[] CompileAll(Term[] terms, LoopTermPrecomputer precomputer)
    {
        var shared = SharedShapeCompiler.TryCompile(terms, term => Compile(term, precomputer));
        return shared is null
            ? Array.ConvertAll(terms, term => Compile(term, precomputer))
            : Array.ConvertAll(shared, Func<EvaluationFrame, Vector512<double>> (code) => code.Run);
    }

    private static Type TypeOf(Term term) => term.DependsOnPoint ? VectorType : typeof(double);

    /// <summary>
    /// Each index with the distance between neighbouring elements along its axis, from the last axis back.
    /// </summary>
    private static IEnumerable<(Term Index, int Stride)> StridesOf(TensorElementTerm element)
    {
        var stride = 1;
        for (var axis = element.Indices.Length - 1; axis >= 0; axis--)
        {
            yield return (element.Indices[axis], stride);
            stride *= element.Tensor.Shape[axis];
        }
    }

    /// <summary>
    /// The position that all indices being 0 would have. Indices count from 1, so it lies before the tensor.
    /// </summary>
    private static int OriginOf(TensorElementTerm element) =>
        element.Tensor.Offset - StridesOf(element).Sum(axis => axis.Stride);

    /// <summary>Splits the links of a long chain into runs that are each small enough for one method.</summary>
    private static IEnumerable<OperatorChainLink[]> SplitIntoRuns(OperatorChainLink[] links)
    {
        var start = 0;
        var size = 0;
        for (var end = 1; end <= links.Length; end++)
        {
            size += links[end - 1].Operand.Size;
            if (size >= MaxInlinedSize || end == links.Length)
            {
                yield return links[start..end];
                start = end;
                size = 0;
            }
        }
    }

    /// <summary>Emits a term into this method, or as a call of a method of its own if it is large.</summary>
    private Expression Emit(Term term)
    {
        term = precomputer.Precompute(term);
        if (term.Size <= MaxInlinedSize)
        {
            return EmitInline(term);
        }

        var part = new SimdTermCompiler(precomputer);
        return _method.CallCompiledPart(part._method.Compile(part.EmitInline(term)), term.LoopMask);
    }

    private Expression EmitInline(Term term) =>
        term switch
        {
            ConstantTerm constant => Constant(constant.Value),
            LoopCounterTerm counter => Convert(_method.Counter(counter.Depth), typeof(double)),
            TensorElementTerm { HasVariableIndex: true } element => EmitGather(element),
            TensorElementTerm element => EmitElement(element),
            ResidualRecordingTerm recorded => EmitRecord(recorded),
            SlotReferenceTerm intermediate => EmitIntermediate(intermediate),
            UnaryFunctionTerm call => EmitFunction(call.Function, Emit(call.Argument)),
            OperatorChainTerm chain => EmitChain(chain),
            ConditionalTerm conditional => EmitConditional(conditional),
            ReductionTerm reduction => EmitReduction(reduction),
            NoiseTerm noise => EmitNoise(noise),
            ParameterTerm parameter => EmitParameter(parameter),
            _ => throw new UnreachableException(),
        };

    private Expression EmitRecord(ResidualRecordingTerm recorded) =>
        _method.CallOnFrame(nameof(EvaluationFrame.Record), ToVector(Emit(recorded.Value)));

    private BinaryExpression EmitIntermediate(SlotReferenceTerm intermediate) =>
        ArrayIndex(_method.FromFrame(nameof(EvaluationFrame.Intermediates)), Constant(intermediate.Slot));

    private BinaryExpression EmitParameter(ParameterTerm parameter)
    {
        var value = ArrayIndex(_method.FromFrame(nameof(EvaluationFrame.Parameters)), Constant(parameter.Index));
        return parameter.Array is null ? value : ArrayIndex(_method.FromFrame(parameter.Array), ToInteger(value));
    }

    private BinaryExpression EmitElement(TensorElementTerm element)
    {
        Expression position = Constant(0);
        foreach (var (index, stride) in StridesOf(element))
        {
            position = Add(position, Multiply(EmitInteger(index), Constant(stride)));
        }

        var array = element.Tensor.Data is { } data
            ? _method.Capture(data)
            : _method.FromFrame(nameof(EvaluationFrame.Points));
        return ArrayIndex(array, Add(position, Constant(OriginOf(element))));
    }

    /// <summary>Emits an element whose position differs from lane to lane.</summary>
    private Expression EmitGather(TensorElementTerm element)
    {
        var offsets = StridesOf(element)
            .Select(axis => new OperatorChainTerm(axis.Index, BinaryOperators.Multiply, new ConstantTerm(axis.Stride)));
        OperatorChainLink[] links = [.. offsets.Select(offset => new OperatorChainLink(BinaryOperators.Add, offset))];
        var positions = Emit(new OperatorChainTerm(new ConstantTerm(OriginOf(element)), links));
        return element.Tensor.Data is { } data
            ? _method.Call(EvaluationFrame.Gather, _method.Capture(data), positions)
            : _method.CallOnFrame(nameof(EvaluationFrame.GatherCoordinates), positions);
    }

    private BlockExpression EmitChain(OperatorChainTerm chain)
    {
        var value = Variable(TypeOf(chain));
        var start = Assign(value, ToType(value.Type, Emit(chain.First)));
        if (TryEmitSumOfSharedShapes(value, chain) is { } sum)
        {
            return Block([value], start, sum);
        }

        var steps =
            chain.Size <= MaxInlinedSize
                ? EmitLinks(value, chain.Links)
                : SplitIntoRuns(chain.Links).Select(run => EmitRunAsMethod(value, run, chain.LoopMask));
        return Block([value], [start, .. steps]);
    }

    private Expression? TryEmitSumOfSharedShapes(ParameterExpression first, OperatorChainTerm chain)
    {
        if (chain is not { Size: >= SharedShapeCompiler.MinTotalSize, LoopMask: 0, DependsOnPoint: true, IsSum: true })
        {
            return null;
        }

        var operands = Array.ConvertAll(chain.Links, link => link.Operand);
        if (SharedShapeCompiler.TryCompile(operands, term => Compile(term, precomputer)) is not { } terms)
        {
            return null;
        }

        var isSubtracted = Array.ConvertAll(chain.Links, link => link.Operator == BinaryOperators.Subtract);
        return _method.Call(SharedShapeCompiler.Sum, _method.Frame, first, Constant(terms), Constant(isSubtracted));
    }

    private IEnumerable<Expression> EmitLinks(ParameterExpression value, IEnumerable<OperatorChainLink> links) =>
        links.Select(link => Assign(value, EmitOperator(link.Operator, value, Emit(link.Operand))));

    /// <summary>
    /// Compiles some links of a chain into a method that takes the value so far and returns the new value.
    /// </summary>
    private Expression EmitRunAsMethod(ParameterExpression value, OperatorChainLink[] run, int loopMask)
    {
        var part = new SimdTermCompiler(precomputer);
        var parameter = Parameter(value.Type);
        var method = part._method.Compile(Block(part.EmitLinks(parameter, run)), parameter);
        return Assign(value, _method.CallCompiledPart(method, loopMask, value));
    }

    private Expression EmitConditional(ConditionalTerm conditional)
    {
        var condition = Emit(conditional.Condition);
        var then = ToType(TypeOf(conditional), Emit(conditional.Then));
        var otherwise = ToType(TypeOf(conditional), Emit(conditional.Otherwise));
        return conditional.Condition.DependsOnPoint
            ? _method.Call(SimdFunctions.Select, condition, then, otherwise)
            : Condition(NotEqual(condition, Constant(0.0)), then, otherwise);
    }

    private BlockExpression EmitReduction(ReductionTerm reduction)
    {
        var value = Variable(TypeOf(reduction));
        var counter = _method.Counter(reduction.Loop.Depth);
        var last = Variable(typeof(int));
        var top = Label();
        var end = Label();
        var from = EmitInteger(reduction.Loop.From);
        var to = EmitInteger(reduction.Loop.To);
        precomputer.EnterLoop(reduction.Loop);
        return Block(
            [value, last],
            Assign(last, to),
            Assign(counter, from),
            Assign(value, ToType(value.Type, Constant(reduction.Reducer.Identity))),
            IfThen(GreaterThan(counter, last), Goto(end)),
            Label(top),
            Assign(value, EmitOperator(reduction.Reducer.Operator, value, Emit(reduction.Body))),
            IfThen(LessThanOrEqual(PreIncrementAssign(counter), last), Goto(top)),
            Label(end),
            value
        );
    }

    private Expression EmitNoise(NoiseTerm noise)
    {
        Expression salt = Constant((ulong)noise.Site);
        for (var depth = 0; depth < noise.Depth; depth++)
        {
            salt = _method.Call(NoiseSource.Salt, salt, _method.Counter(depth));
        }

        return _method.CallOnFrame(nameof(EvaluationFrame.DrawNoise), salt);
    }

    /// <summary>
    /// Emits an index or a loop bound, which is known to be an integer. Simple ones such as <c>i + 1</c> stay in
    /// integer arithmetic.
    /// </summary>
    private Expression EmitInteger(Term term)
    {
        if (
            term is OperatorChainTerm
            {
                First: LoopCounterTerm first,
                Links: [{ Operand: ConstantTerm _ or LoopCounterTerm } link]
            }
        )
        {
            if (link.Operator == BinaryOperators.Add)
            {
                return Add(EmitInteger(first), EmitInteger(link.Operand));
            }

            if (link.Operator == BinaryOperators.Subtract)
            {
                return Subtract(EmitInteger(first), EmitInteger(link.Operand));
            }
        }

        return term switch
        {
            LoopCounterTerm counter => _method.Counter(counter.Depth),
            ConstantTerm constant => Constant((int)constant.Value),
            _ => ToInteger(Emit(term)),
        };
    }

    private Expression ToInteger(Expression value) =>
        _method.Call((Func<double, int>)double.ConvertToIntegerNative<int>, value);

    private Expression EmitFunction(UnaryFunction function, Expression x)
    {
        if (x.Type != VectorType)
        {
            return _method.Call(function.Scalar, x);
        }

        return function.Vector is not null
            ? _method.Call(function.Vector, x)
            : _method.Call(SimdFunctions.ApplyPerLane, _method.Capture(function.Scalar), x);
    }

    private Expression EmitOperator(BinaryOperator binary, Expression a, Expression b)
    {
        if (a.Type != VectorType && b.Type != VectorType)
        {
            return _method.Call(binary.Scalar, a, b);
        }

        return binary.Vector is not null
            ? _method.Call(binary.Vector, ToVector(a), ToVector(b))
            : _method.Call(SimdFunctions.ApplyPerLanePair, _method.Capture(binary.Scalar), ToVector(a), ToVector(b));
    }

    private Expression ToType(Type type, Expression value) => type == VectorType ? ToVector(value) : value;

    /// <summary>Broadcasts a double to all lanes, and leaves a vector as it is.</summary>
    private Expression ToVector(Expression value) =>
        value.Type == VectorType ? value : _method.Call((Func<double, Vector512<double>>)Vector512.Create, value);
}
